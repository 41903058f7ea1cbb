#pragma once

#include "cutpoint/campaign/folder.hpp"

namespace cutpoint::campaign {

/// Where a campaign stands with one target.
struct TargetStatus {
  const FuzzTarget* target = nullptr;
  Record record{};
  std::string error{};  ///< why it cannot be fuzzed any further
  /// The campaign ended in a case that may have been a hang or a failure.
  bool left_in_a_case = false;

  bool has_unexpected_failure() const {
    return std::any_of(record.finds.begin(), record.finds.end(),
                       [](const auto& entry) { return entry.second.is_unexpected(); });
  }

  bool has_known_failure() const {
    return std::any_of(record.finds.begin(), record.finds.end(),
                       [](const auto& entry) { return entry.second.known; });
  }

  bool has_failed_as_expected() const {
    return std::any_of(record.finds.begin(), record.finds.end(), [&](const auto& entry) {
      return entry.second.confirmed && target->facts().expect.welcomes(entry.second.signature);
    });
  }

  /// It has had a turn, and more time could still change its verdict from `incomplete`.
  bool is_unfinished() const {
    if (record.seconds == 0) {
      return false;
    }
    const Result so_far = result();
    return so_far.verdict == Verdict::incomplete && so_far.error.empty();
  }

  /// The verdict so far. Its failures are in `record.finds`, and not in the result.
  Result result() const {
    Result result = target->conclude(record.tally);
    const Expectation& expect = target->facts().expect;
    if (record.tally.cases == 0) {
      result.notes = {"it has not had a turn yet"};
    }
    if (has_unexpected_failure() || has_failed_as_expected() || has_known_failure()) {
      result.verdict = Verdict::fails;
      result.expected = !has_unexpected_failure();
      result.error.clear();
      result.notes.clear();
    } else if (result.verdict == Verdict::holds && expect.verdict == Verdict::fails) {
      // A sample without the failure does not show that it has gone.
      result.verdict = Verdict::incomplete;
      result.notes.push_back("it has not yet failed as expected" +
                             (expect.signature.empty() ? "" : ", with " + expect.signature));
    }
    if (left_in_a_case && !has_unexpected_failure()) {
      result.verdict = Verdict::incomplete;
      result.expected = false;
      result.notes.emplace_back("the campaign ended before a case of it had been judged");
    }
    if (!error.empty()) {
      result.error = error;
      result.expected = false;
      result.verdict = result.verdict == Verdict::fails ? Verdict::fails : Verdict::incomplete;
    }
    if (record.isolated) {
      result.notes.emplace_back(
          "the subject keeps state outside itself: each start had a fresh process");
    }
    return result;
  }
};

}  // namespace cutpoint::campaign
