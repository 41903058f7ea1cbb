// What a user gets of the property `corruption`: the map, the two figures and the refusals.

#include <gtest/gtest.h>

#include "cutpoint/judge/crashed_directory.hpp"
#include "cutpoint/report/damage_map.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::test {
namespace {

/// One record: a head of 12 bytes, then the key, size, flag and checksum, then 2 bytes of value.
std::string one_record(const std::string& subject, const std::string& rest = "") {
  return R"({"subject": )" + subject +
         R"(, "property": "corruption", "script": [{"op": "put", "key": 1, "size": 2}])" + rest +
         "}";
}

using Runs = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

Runs flips_with(Result result, const std::string& file, DamageOutcome outcome) {
  const RangeSet& bytes =
      result.tally.damage.files.at(file).layer(CorruptionKind::flip, outcome).bytes;
  return {bytes.runs.begin(), bytes.runs.end()};
}

TEST(CorruptionMap, ShowsJustTheFieldThatIsOutsideTheChecksum) {
  const Result result =
      check_json(one_record(R"({"type": "checksummed-file", "bugs": ["key-outside"]})"),
                 {.policy = {.keeps_going = true}});
  EXPECT_EQ(flips_with(result, "log", DamageOutcome::wrong), (Runs{{12, 16}}));
  EXPECT_EQ(flips_with(result, "log", DamageOutcome::detected), (Runs{{0, 12}, {16, 30}}));
  EXPECT_TRUE(result.tally.damage.files.at("notes").layers.empty());
  EXPECT_EQ(count_of(report(result), " 0 ddddddddddddWWWWdddddddddddddd\n"), 1U) << report(result);
  EXPECT_EQ(describe_robustness(result.robustness.value()), "detectability 0, correctability 0");
}

TEST(CorruptionMap, MeasuresAMirrorAsCorrectingOneErrorAndNotTwo) {
  const Result result = check_json(one_record(R"({"type": "mirrored-flash"})",
                                              R"(, "faults": {"errors": 2, "flipped_bits": 1})"));
  EXPECT_TRUE(result.verdict == Verdict::holds) << report(result);
  EXPECT_EQ(flips_with(result, "", DamageOutcome::corrected), (Runs{{0, 30}}));
  EXPECT_EQ(describe_robustness(result.robustness.value()),
            "detectability at least 2, correctability 1");
}

TEST(CorruptionMap, ClaimsNoLowerBoundFromASample) {
  const Result result = check_json(R"({"subject": {"type": "checksummed-file"},
      "property": "corruption", "search": {"mode": "random", "cases": 20, "max_ops": 3}})");
  EXPECT_EQ(describe_robustness(result.robustness.value()),
            "detectability unknown, correctability 0");
}

TEST(CorruptionMap, IsTheSameFromShardsAsFromOneSearch) {
  const Scratch scratch;
  scratch.write("spec.json",
                one_record(R"({"type": "mirrored-flash", "bugs": ["last-byte-outside"]})"));
  const std::string check = kPlantedProgram + " check spec.json --keep-going --json --jobs 1";
  const Outcome whole = scratch.shell(check);
  const Outcome merged =
      scratch.shell(check + " --shard 0/2 >0.json; " + check + " --shard 1/2 >1.json; " +
                    kPlantedProgram + " merge --json 0.json 1.json");
  ASSERT_EQ(merged.code, 1) << merged.err;
  for (const char* key : {"corruption", "detectability", "correctability", "states"}) {
    EXPECT_EQ(dump_json(merged.first(key)), dump_json(whole.first(key)));
  }
}

TEST(Corruption, RefusesWhatItWouldNotCheck) {
  const auto error_with = [](const std::string& faults) {
    return error_of([&] {
      spec_from(one_record(R"({"type": "checksummed-file"})", R"(, "faults": )" + faults));
    });
  };
  EXPECT_EQ(error_with(R"({"after_crash": true, "tear": true})"), "");
  for (const char* faults :
       {R"({"errors": 0})", R"("power-loss")", R"({"crashes": 2})", R"({"io_errors": 1})",
        R"({"after_crash": false, "tear": true})",
        R"({"flipped_bits": 0, "zeroed_sectors": false, "garbled_sectors": false})"}) {
    EXPECT_NE(error_with(faults), "") << faults;
  }
  const Reproducer past_the_end = reproducer_from(
      one_record(R"({"type": "checksummed-file"})",
                 R"(, "corruptions": [{"kind": "zero", "file": "log", "offset": 30}])"));
  EXPECT_EQ(count_of(error_of([&] { replay(past_the_end); }), "there is no byte 30 in log"), 1U);
}

TEST(Corruption, IsInTheFilesThatAreLaidOutAfterACrash) {
  const auto directory_with = [](const std::string& rest) {
    return crashed_directory(reproducer_from(R"({"subject": {"type": "checksummed-file"},
        "property": "corruption", "script": [{"op": "put", "key": 1, "size": 2, "crashes": [{"cut": 2}]}])" +
                                             rest + "}")
                                 .the_case);
  };
  EXPECT_TRUE(first_difference(
      directory_with(""),
      directory_with(R"(, "corruptions": [{"kind": "garble", "file": "notes", "offset": 0}])")));
}

TEST(Corruption, StrikesARealProgram) {
  const Scratch scratch;
  const auto show_with = [&](const std::string& show) {
    return scratch.cutpoint(
        "run --jobs 1 --json --corrupt 1 --step 'echo 42 >n; cksum <n >sum' --show " +
        shell_word(show));
  };
  const Outcome trusting = show_with("test ! -e n || cat n");
  ASSERT_EQ(trusting.code, 1) << trusting.err;
  EXPECT_EQ(trusting.first("detectability").find("at_most")->integer(), 0);
  const Outcome replayed = scratch.cutpoint(
      "replay --allow-commands --extract damaged " +
      shell_word(trusting.first("failures").items().at(0).find("reproducer")->text()));
  ASSERT_EQ(replayed.code, 0) << replayed.err;
  EXPECT_NE(scratch.read("damaged/n"), "42\n");

  const Outcome checking = show_with("test ! -e n || { cksum <n | cmp -s - sum && cat n; }");
  ASSERT_EQ(checking.code, 0) << checking.out << checking.err;
  EXPECT_EQ(checking.first("detectability").find("at_least")->integer(), 1);
}

}  // namespace
}  // namespace cutpoint::test
