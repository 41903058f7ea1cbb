#pragma once

#include "cutpoint/judge/result.hpp"
#include "cutpoint/report/failure_report.hpp"

namespace cutpoint {

/// What a result means to the person who asked for it, the gravest first.
enum class ResultStatus : std::uint8_t { error, unexpected, incomplete, expected };

inline ResultStatus status_of(const Result& result) {
  if (!result.error.empty()) {
    return ResultStatus::error;
  }
  if (result.verdict == Verdict::incomplete) {
    return ResultStatus::incomplete;
  }
  return result.expected ? ResultStatus::expected : ResultStatus::unexpected;
}

/// All that one command found, for the reports that are files.
struct RunReport {
  struct Entry {
    Result result;
    std::optional<FailureReport> story{};                      ///< of its first failure
    std::vector<std::optional<FailureReport>> more_stories{};  ///< of the others

    /// For each failure; null where there is none.
    std::vector<const FailureReport*> stories() const {
      std::vector<const FailureReport*> all{story ? &*story : nullptr};
      for (const std::optional<FailureReport>& other : more_stories) {
        all.push_back(other ? &*other : nullptr);
      }
      all.resize(std::max<std::size_t>(result.failures.size(), 1));
      return all;
    }
  };

  std::vector<Entry> entries{};
  std::vector<std::string> errors{};  ///< bad input, which has no result
  bool one_of_shards = false;
  std::string program = "cutpoint";  ///< in the commands to paste

  /// That one shard found nothing new is not yet a pass.
  ResultStatus standing(const Result& result) const {
    return one_of_shards && result.expected && !result.stopped_at_failure ? ResultStatus::incomplete
                                                                          : status_of(result);
  }

  std::size_t count(ResultStatus wanted) const {
    std::size_t found = wanted == ResultStatus::error ? errors.size() : 0;
    for (const Entry& entry : entries) {
      found += standing(entry.result) == wanted ? 1U : 0U;
    }
    return found;
  }
};

/// One page that needs no other file.
std::string format_html(const RunReport& report);

std::string format_junit(const RunReport& report);

/// The expected results, summed by the folder of their files.
std::string format_expected_by_folder(const RunReport& report);

}  // namespace cutpoint
