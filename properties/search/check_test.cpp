#include <gtest/gtest.h>

#include "cutpoint/api/models/key_set.hpp"
#include "cutpoint/api/subject.hpp"
#include "cutpoint/formats/results_format.hpp"
#include "cutpoint/judge/runner.hpp"
#include "support/harness.hpp"

namespace cutpoint {
namespace {

using test::check_json;
using test::kind_of;
using test::list_spec;
using test::report;

const std::string kDouble = R"("pointers": [1, -1])";
const std::string kModified = R"("pointers": [1, -2])";

TEST(Check, ARunThatCutsNoUpdateIsAnError) {
  for (const char* rest :
       {R"(, "search": {"max_ops": 0})", R"(, "search": {"ops": ["search", "delete"]})",
        R"(, "script": [], "setup": [{"op": "insert", "key": 1}])"}) {
    const Result result = check_json(list_spec(kDouble, rest));
    EXPECT_EQ(result.verdict, Verdict::incomplete) << rest;
    EXPECT_FALSE(result.expected);
    EXPECT_NE(result.error.find("part-way"), std::string::npos);
  }
}

TEST(Check, AModelRunThatChangesNothingIsAnError) {
  const Result result = check_json(
      R"({"subject": {"type": "list"}, "property": "model", "search": {"ops": ["search"]}})");
  EXPECT_NE(result.error.find("nothing was checked"), std::string::npos);
}

TEST(Check, TheDefaultOfOneCrashMayBeSpeltOutBesideErrors) {
  const Faults faults = test::spec_from(R"({"subject": {"type": "list"}, "property": "detection",
      "faults": {"crashes": 1, "errors": 2}})")
                            .faults;
  EXPECT_EQ(faults.crashes, 0U);
  EXPECT_EQ(faults.errors, 2U);
}

TEST(Check, ALabelThatIsNeverReachedIsAnError) {
  const Result result =
      check_json(list_spec(kDouble, R"(, "search": {"must_reach": ["the moon"]})"));
  EXPECT_NE(result.error.find("the moon"), std::string::npos);
}

TEST(Check, ASampleIsNotCalledExhaustive) {
  const std::string faults = R"(, "search": {"max_ops": 1}, "faults": {"reorder": true)";
  EXPECT_TRUE(check_json(list_spec(kDouble, faults + "}")).exhaustive);
  for (const std::string& rest : {faults + R"(, "max_pending": 1})",
                                  std::string(R"(, "search": {"mode": "random", "cases": 9})")}) {
    const Result result = check_json(list_spec(kDouble, rest));
    EXPECT_EQ(result.verdict, Verdict::holds);
    EXPECT_FALSE(result.exhaustive);
    EXPECT_NE(result.bounds.find("a sample"), std::string::npos) << result.bounds;
  }
}

TEST(Check, AFailureWithAnotherSignatureIsUnexpected) {
  const std::string expect = R"(, "expect": "fails", "signature": "crash-recovery/)";
  EXPECT_TRUE(check_json(list_spec(kModified, expect + "unrecoverable\"")).expected);
  EXPECT_FALSE(check_json(list_spec(kModified, expect + "hang\"")).expected);
}

TEST(Check, ASearchCutShortIsIncompleteAndResumesToTheSameCounts) {
  const Spec spec = test::spec_from(list_spec(kDouble, R"(, "search": {"max_ops": 4})"));
  Progress progress;
  const Result first =
      check(spec, {.keep_going = [&](double) { return progress.finished.size() < 50; }}, progress);
  ASSERT_EQ(first.verdict, Verdict::incomplete) << report(first);
  EXPECT_FALSE(first.exhaustive);

  const Result resumed = check(spec, {.jobs = 2}, progress);
  const Result whole = check(spec);
  EXPECT_EQ(resumed.verdict, Verdict::holds);
  EXPECT_EQ(resumed.tally.cases, 9U + 81 + 729 + 6561);
  EXPECT_EQ(resumed.tally.states, whole.tally.states);
}

TEST(Check, TheProgressOfAFailedSearchFailsAgain) {
  const Spec spec =
      test::spec_from(list_spec(kModified, R"(, "script": [{"op": "insert", "key": 0}])"));
  Progress progress;
  ASSERT_EQ(check(spec, {}, progress).verdict, Verdict::fails);
  EXPECT_EQ(check(spec, {}, progress).verdict, Verdict::fails);
}

TEST(Check, AResumedSearchStaysIsolated) {
  Progress progress{.isolated = true};
  const Result result =
      check(test::spec_from(list_spec(kDouble, R"(, "search": {"max_ops": 1, "keys": 1})")), {},
            progress);
  EXPECT_NE(report(result).find("fresh process"), std::string::npos);
}

/// Keeps the one key 0, and writes whenever it is read. Its detector is overloaded.
class Restless {
 public:
  using Model = KeySetModel;
  explicit Restless(Device& device) : device_(&device) {}
  void format() {}
  void recover() {}
  bool apply(const Model::Op& op) {
    Model::State keys = contents();
    const bool reply = Model::apply(keys, op);
    device_->write_word(0, keys.empty() ? 0 : 1);
    return reply;
  }
  Model::State contents() {
    device_->write_word(kWordSize, 1);
    return Model::State(device_->read_word(0), 0);
  }
  Finding check() const { return check(0); }
  Finding check(std::uint64_t offset) const {
    return device_->read_word(offset) > 1 ? "too many" : Finding();
  }

 private:
  Device* device_;
};
CUTPOINT_SUBJECT("restless", Restless);

TEST(Check, WritesThatNoCutFallsAmongAreNoted) {
  const Result result = check_json(
      R"({"subject": {"type": "restless"}, "property": "crash-recovery", "search": {"keys": 1}})");
  EXPECT_NE(report(result).find("no cut falls"), std::string::npos) << report(result);
  EXPECT_TRUE(result.rig.target->has_detector());
}

TEST(Replay, ASpecWithAScriptIsNotRunWithoutItsFaults) {
  const std::string spec = list_spec(kModified, R"(, "script": [{"op": "insert", "key": 0}])");
  EXPECT_NE(test::error_of([&] { test::reproducer_from(spec); }).find("use `check`"),
            std::string::npos);
}

TEST(Shrink, EverySeedEndsAtTheSameOneOperation) {
  const Result shortest = check_json(list_spec(kModified));
  ASSERT_EQ(kind_of(shortest), "unrecoverable");
  ASSERT_EQ(shortest.failure->scenario.script.size(), 1U);
  const std::string random = list_spec(
      kModified, R"(, "search": {"mode": "random", "max_ops": 40, "keys": 1000, "cases": 20})");
  std::size_t longest_found = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Result result = check_json(random, {.seed = seed});
    ASSERT_EQ(kind_of(result), "unrecoverable");
    longest_found = std::max(longest_found, result.length_found);
    EXPECT_EQ(result.failure->scenario, shortest.failure->scenario) << report(result);
  }
  EXPECT_GT(longest_found, 10U);
}

TEST(Shrink, DropsCrashesAndLossesThatDoNotMatter) {
  const Result result =
      check_json(list_spec(kModified, R"(, "faults": {"crashes": 4, "reorder": true},
      "search": {"mode": "random", "max_ops": 20, "cases": 3})"));
  ASSERT_TRUE(result.failure);
  ASSERT_EQ(result.failure->scenario.crashes.size(), 1U);
  EXPECT_TRUE(result.failure->scenario.crashes[0].losses.empty());
}

TEST(Progress, FoldingItAndStoringItChangesNoResult) {
  for (const std::string& settings : {kDouble, kModified}) {
    const Spec spec = test::spec_from(list_spec(settings, R"(, "search": {"mode": "random"})"));
    Progress progress;
    const Result whole = check(spec, {}, progress);
    progress.finished.erase(progress.unit_count / 2);
    progress.fold();
    EXPECT_EQ(progress.folded_units, progress.failing_unit.value_or(progress.unit_count / 2));
    const Value stored = write_progress(progress);
    Settings given(stored, "");
    Progress resumed = read_progress(given);
    EXPECT_EQ(write_result(check(spec, {}, resumed)), write_result(whole));
  }
}

TEST(Replay, AWriteThatIsNowSyncedCannotBeLost) {
  const Reproducer reproducer = test::reproducer_from(list_spec(
      kDouble,
      R"(, "script": [{"op": "insert", "key": 0, "crashes": [{"cut": "return", "lost": [2, 3, 4, 5]}]}])"));
  EXPECT_EQ(replay(reproducer).verdict, Verdict::holds);
}

}  // namespace
}  // namespace cutpoint
