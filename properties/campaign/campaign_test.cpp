#include <gtest/gtest.h>

#include "cutpoint/campaign/target_status.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::campaign {
namespace {

TEST(FuzzTarget, AStatedBoundIsRaisedOnlyOnRequest) {
  const Spec spec =
      test::spec_from(test::list_spec(R"("pointers": [1, -1])", R"(, "search": {"keys": 2})"));
  EXPECT_EQ(widened(spec, Widen::defaults).search.keys, 2U);
  EXPECT_EQ(widened(spec, Widen::defaults).search.max_ops, 32U);
  EXPECT_EQ(widened(spec, Widen::stated_too).search.keys, 16U);
}

TEST(FuzzTarget, MutationAloneFindsTheUnsafeListAndItShrinksToOneOperation) {
  const auto target =
      make_spec_target(test::spec_from(test::list_spec(R"("pointers": [1, -2])")), {});
  const std::unique_ptr<Tester> tester = target->make_tester(false);
  Bytes input;
  std::string signature;
  for (std::uint32_t seed = 0; seed < 100 && signature.empty(); ++seed) {
    input = target->mutate(input, {}, seed);
    signature = tester->test(input);
  }
  const Find found = target->reproduce(input).value();
  const Find smallest = target->minimize(found.reproducer, false, [] {}).value();
  EXPECT_EQ(smallest.signature, signature);
  EXPECT_FALSE(smallest.expected);
  EXPECT_EQ(test::reproducer_from(smallest.reproducer).the_case.scenario.script.size(), 1U);
}

TEST(FuzzTarget, AnExpectedSetOfErrorsIsFoundBeforeTheFirstTurn) {
  const auto survey_with = [](const std::string& errors) {
    return make_spec_target(test::spec_from(R"({"subject": {"type": "list", "pointers": [1, -3]},
        "property": "detection", "script": [{"op": "insert", "key": 0}], "expect": "fails",
        "faults": {"errors": )" + errors + "}}"),
                            {})
        ->survey();
  };
  EXPECT_EQ(survey_with("5").find.value().signature, "detection/undetected");
  EXPECT_FALSE(survey_with("4").find);
}

TEST(CampaignFolder, AnotherBuildKeepsTheFailuresAndNotTheCounts) {
  const test::Scratch scratch;
  const auto target =
      make_spec_target(test::spec_from(test::list_spec(R"("pointers": [1, -2])")), {});
  const std::string name = Folder::file_name(*target, "crash-recovery/hang");
  {
    const Folder folder(scratch.path("night"), "old");
    Record record{.tally = {.cases = 5}, .surveyed = true};
    record.finds[name] = {.signature = "crash-recovery/hang", .minimized = true, .confirmed = true};
    record.finds["never-written.json"] = {};
    folder.save(*target, record);
    folder.save_find(name, {.reproducer = "{}"});
    EXPECT_EQ(folder.load(*target).tally.cases, 5U);
    EXPECT_TRUE(folder.load(*target).finds.at(name).minimized);
    EXPECT_TRUE(folder.load(*target).finds.at(name).confirmed);
  }
  const Record record = Folder(scratch.path("night"), "new").load(*target);
  EXPECT_EQ(record.tally.cases, 0U);
  EXPECT_FALSE(record.surveyed);
  ASSERT_EQ(record.finds.size(), 1U);
  EXPECT_EQ(record.finds.at(name).signature, "crash-recovery/hang");
  EXPECT_FALSE(record.finds.at(name).minimized);
  EXPECT_FALSE(record.finds.at(name).confirmed);
}

TEST(CampaignStanding, AnExpectedFailureCountsOnlyIfThisBuildShowedItAndNothingIsLeftUnjudged) {
  const auto target = make_spec_target(
      test::spec_from(test::list_spec(R"("pointers": [1, -2])", R"(, "expect": "fails")")), {});
  TargetStatus standing{target.get(),
                        {.tally = {.cases = 5, .states = 5, .part_way = 5, .changes = 5}}};
  SavedFind& find = standing.record.finds["a.json"];
  find = {.signature = "crash-recovery/unrecoverable", .expected = true};
  EXPECT_EQ(standing.result().verdict, Verdict::incomplete);
  find.confirmed = true;
  EXPECT_EQ(standing.result().verdict, Verdict::fails);
  EXPECT_TRUE(standing.result().expected);
  standing.left_in_a_case = true;
  EXPECT_EQ(standing.result().verdict, Verdict::incomplete);
  EXPECT_FALSE(standing.result().expected);
}

TEST(CampaignStanding, ATargetThatWasLeftInACaseDoesNotHold) {
  const auto target =
      make_spec_target(test::spec_from(test::list_spec(R"("pointers": [1, -1])")), {});
  TargetStatus standing{target.get(),
                        {.tally = {.cases = 5, .states = 5, .part_way = 5, .changes = 5}}};
  EXPECT_EQ(standing.result().verdict, Verdict::holds);
  standing.left_in_a_case = true;
  EXPECT_EQ(standing.result().verdict, Verdict::incomplete);
}

TEST(FuzzCommand, AProgramWithoutLibFuzzerSaysSo) {
  const test::Scratch scratch;
  scratch.write("spec.json", R"({"subject": {"type": "list"}, "property": "model"})");
  const test::Outcome outcome = scratch.cutpoint("fuzz spec.json");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_NE(outcome.err.find("no libFuzzer"), std::string::npos) << outcome.err;
}

}  // namespace
}  // namespace cutpoint::campaign
