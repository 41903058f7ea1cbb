// What results say of the planted stores, and of SQLite.

#include <gtest/gtest.h>

#include <set>

#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::test {
namespace {

Outcome check_planted(const Scratch& scratch, const std::string& flags, const std::string& spec) {
  scratch.write("spec.json", R"({"property": "crash-recovery", )" + spec + "}");
  return scratch.shell(kPlantedProgram + " check --jobs 1 " + flags + " spec.json");
}

TEST(Holds, NamesTheFaultsThatWereOff) {
  const Result result = check_json(R"({"subject": {"type": "sqlite", "synchronous": "OFF"},
      "property": "crash-recovery", "search": {"max_ops": 1, "keys": 1}})");
  ASSERT_EQ(result.verdict, Verdict::holds) << report(result);
  EXPECT_EQ(count_of(report(result),
                     R"(reorder, tear, kills, in_format, restart ("faults": "power-loss"))"),
            1U)
      << report(result);
  EXPECT_EQ(count_of(report(result), R"(garbage, io_errors ("faults": "all"))"), 1U);
}

TEST(Holds, StatesTheSizesAndNamesAFaultThatHadNothingToStrike) {
  const Scratch scratch;
  const Outcome outcome = check_planted(scratch, "--json", R"(
      "subject": {"type": "append-log", "flaw": "no-checksum", "largest": 700, "sizes": [1, 20]},
      "faults": {"reorder": true, "tear": true}, "search": {"max_ops": 1})");
  ASSERT_EQ(outcome.code, 0) << outcome.out << outcome.err;
  EXPECT_EQ(count_of(outcome.first("bounds").text(), "size 1/20"), 1U) << outcome.out;
  EXPECT_EQ(count_of(dump_json(outcome.first("not_tried")), "tear"), 1U) << outcome.out;
}

class PlantedFlaw : public testing::TestWithParam<std::string> {};

TEST_P(PlantedFlaw, HasTheSameCausesInTheReducedSearchAndThePlainOne) {
  const Scratch scratch;
  const auto causes = [&](const std::string& plain) {
    const Outcome outcome = check_planted(
        scratch, "--json --keep-going --no-shrink",
        R"("subject": {"type": "append-log", "largest": 1100, "sizes": [1100], "flaw": ")" +
            GetParam() + R"("}, "faults": {"reorder": true, "tear": true, "garbage": true,
            "restart": true}, "search": {"max_ops": 2, "plain": )" +
            plain + "}");
    const Value failures = outcome.first("failures");
    std::set<std::string> names;
    for (const Value& failure : failures.items()) {
      names.insert(failure.find("cause")->text());
    }
    return names;
  };
  const std::set<std::string> plain = causes("true");
  EXPECT_FALSE(plain.empty());
  EXPECT_EQ(causes("false"), plain);
}

INSTANTIATE_TEST_SUITE_P(AppendLog, PlantedFlaw,
                         testing::Values("keeps-torn-tail", "no-checksum", "rejects-short-tail",
                                         "expects-zeros"));

}  // namespace
}  // namespace cutpoint::test
