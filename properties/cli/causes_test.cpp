// Failures are told apart, kept as themselves, and passed over when they are known.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint {
namespace {

using testing::IsNotSubstring;
using testing::IsSubstring;

class Causes : public testing::Test, protected test::Scratch {
 protected:
  static constexpr std::string_view kShallow = R"("delete-not-synced")";
  static constexpr std::string_view kBoth = R"("delete-not-synced", "log-cleared-first")";
  static constexpr std::string_view kRandom =
      R"("search": {"mode": "random", "cases": 64, "max_ops": 8})";

  void write_spec(std::string_view bugs, std::string_view rest = kRandom, int every = 3) const {
    write("spec.json", fmt::format(R"({{"property": "crash-recovery", {},
        "subject": {{"type": "log-and-snapshot", "bugs": [{}], "compact_every": {}}},
        "faults": {{"reorder": true, "tear": true}}}})",
                                   rest, bugs, every));
  }

  test::Outcome planted(const std::string& arguments) const {
    return shell(test::kPlantedProgram + " " + arguments);
  }

  std::vector<Value> failures(const std::string& flags) const {
    return planted("check spec.json --json " + flags).first("failures").items();
  }

  Value reproducer(const Value& failure) const {
    return parse_json(read(failure.find("reproducer")->text()));
  }

  /// The verdict of a saved case in a store that has only these bugs.
  std::string verdict_with(Value file, std::string_view bugs) const {
    Value subject = *file.find("subject");
    subject.set("bugs", parse_json(fmt::format("[{}]", bugs)));
    write("edited.json", dump_json(file.set("subject", subject)));
    return planted("replay --json edited.json").first("verdict").text();
  }

  static std::string calls(std::size_t count, std::string_view call) {
    std::string text;
    while (count-- > 0) {
      text += fmt::format("{}{}", call, count > 0 ? ", " : "");
    }
    return text;
  }
};

TEST_F(Causes, ADeepBugDoesNotShrinkIntoAShallowOneWithItsSignature) {
  write_spec(kBoth,
             fmt::format(R"("script": [{}, {{"op": "put", "key": 2}}, {{"op": "put", "key": 2}}])",
                         calls(39, R"({"op": "put", "key": 1}, {"op": "delete", "key": 1})")),
             80);
  std::set<std::size_t> lengths;
  for (const Value& failure : failures("--keep-going")) {
    const Value file = reproducer(failure);
    const std::size_t length = file.find("script")->items().size();
    lengths.insert(length);
    EXPECT_EQ(*failure.find("signature"), Value("crash-recovery/lost-acknowledged"));
    EXPECT_EQ(verdict_with(file, kShallow), length == 2 ? "fails" : "holds");
    EXPECT_EQ(verdict_with(file, R"("log-cleared-first")"), length == 2 ? "holds" : "fails");
  }
  EXPECT_EQ(lengths, (std::set<std::size_t>{2, 80}));
}

// A cut just before the rename does the same harm, but through the other bug.
TEST_F(Causes, AWriteThatASyncHasPassedOverIsBlamedItself) {
  write("case.json", R"({"property": "crash-recovery", "subject": {"type": "log-and-snapshot",
      "bugs": ["log-cleared-first", "rename-not-synced"], "compact_every": 2},
      "script": [{"op": "put", "key": 0},
                 {"op": "put", "key": 1, "crashes": [{"cut": 8, "lost": [7]}]}]})");
  const Value failure = planted("replay --json case.json").first("failures").items().at(0);
  EXPECT_PRED_FORMAT2(IsSubstring, "-in-publish-", failure.find("cause")->text());
}

// Torn in flight, the same write fails in the same way with no help from the missing sync.
TEST_F(Causes, ALossAfterTheReturnDoesNotShrinkIntoOneInFlight) {
  write("case.json", fmt::format(R"({{"property": "crash-recovery",
      "subject": {{"type": "flash-map-with-bugs", "bugs": [{}, "full-block-rejected"]}},
      "script": [{}, {{"op": "put", "key": 0, "size": 20}}, {{"op": "delete", "key": 0,
                  "crashes": [{{"cut": "return", "torn": [{{"write": 1, "missing": [0]}}]}}]}}]}})",
                                 kShallow, calls(2, R"({"op": "put", "key": 1, "size": 20})")));
  ASSERT_EQ(planted("shrink case.json").code, 0);
  const Value shrunk = parse_json(read("case.json"));
  EXPECT_EQ(*shrunk.find("failure")->find("signature"), Value("crash-recovery/unrecoverable"));
  EXPECT_EQ(verdict_with(shrunk, R"("full-block-rejected")"), "holds");
}

TEST_F(Causes, NoFaultMovesIntoTheSetup) {
  write_spec(R"("torn-record-rejected")",
             R"("setup": [{"op": "put", "key": 3, "size": 520}], "search": {"max_ops": 2})", 100);
  const Value found = failures("").at(0);
  const std::string path = found.find("reproducer")->text();
  EXPECT_EQ(planted("shrink --json " + path).first("failures").items().at(0).find("cause")->text(),
            found.find("cause")->text());
  const std::vector<Value> script = reproducer(found).find("script")->items();
  ASSERT_EQ(script.size(), 2U);
  EXPECT_EQ(*script[0].find("size"), Value(520));
  EXPECT_EQ(script[0].find("crashes"), nullptr);
}

TEST_F(Causes, TwoWaysOfGivingUpStayApartAndKeepTheCaseAsFound) {
  write_spec(R"("torn-record-rejected", "draft-not-synced")");
  std::set<std::string> files;
  std::size_t as_found = 0;
  for (const Value& failure : failures("--keep-going")) {
    if (*failure.find("signature") == Value("crash-recovery/unrecoverable")) {
      const bool in_log = failure.find("message")->text().find("the log") != std::string::npos;
      files.insert(in_log ? "log" : "snapshot");
      EXPECT_EQ(verdict_with(reproducer(failure), R"("torn-record-rejected")"),
                in_log ? "fails" : "holds");
      as_found += reproducer(failure).find("failure")->find("as_found") != nullptr ? 1U : 0U;
    }
  }
  EXPECT_EQ(files.size(), 2U);
  EXPECT_GT(as_found, 0U);
}

TEST_F(Causes, AKnownFailureIsPassedAndNeverHolds) {
  write_spec(kBoth);
  EXPECT_PRED_FORMAT2(IsSubstring, "there may be more", planted("check spec.json --out one").out);
  const test::Outcome next = planted("check spec.json --known one --json");
  EXPECT_EQ(next.code, 1);
  const std::vector<Value> found = next.first("failures").items();
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(*found[0].find("known"), Value(false));
  EXPECT_EQ(*found[1].find("known"), Value(true));

  planted("check spec.json --keep-going --out all");
  const test::Outcome none = planted("check spec.json --known all --json");
  EXPECT_EQ(none.code, 0);
  EXPECT_EQ(none.first("verdict"), Value("fails"));
  EXPECT_EQ(none.first("expected"), Value(true));
  EXPECT_PRED_FORMAT2(IsNotSubstring, "HOLDS", planted("check spec.json --known all").out);
  EXPECT_EQ(planted("check spec.json --known spec.json").code, 2);
  EXPECT_EQ(planted("check spec.json --known absent").code, 2);
}

TEST_F(Causes, DoNotDependOnJobsShardsOrResuming) {
  write_spec(kBoth);
  const std::string check = "check spec.json --keep-going --json ";
  const test::Outcome whole = planted(check + "--jobs 1");
  ASSERT_GE(whole.first("failures").items().size(), 2U);
  const auto expect_same = [&](const test::Outcome& other) {
    for (const char* key : {"failures", "states", "verdict"}) {
      EXPECT_EQ(dump_json(other.first(key)), dump_json(whole.first(key)));
    }
  };
  expect_same(planted(check + "--jobs 3"));
  planted(check + "--shard 0/2 >0.json");
  planted(check + "--shard 1/2 >1.json");
  expect_same(planted("merge 1.json 0.json --json"));
  planted(check + "--jobs 1 --no-shrink --time 0.05s");
  expect_same(planted(check));
}

TEST_F(Causes, AReportPutsTheDifferenceFirstAndALineBesideEachWrite) {
  write_spec(kShallow);
  const std::string text = planted("check spec.json --keep-going").out;
  EXPECT_PRED_FORMAT2(IsSubstring, "cause 1 of 1, in ", text);
  EXPECT_PRED_FORMAT2(IsSubstring, "it should not be there", text.substr(0, text.find("  put ")));
  const std::size_t lost = text.find("(lost)");
  ASSERT_NE(lost, std::string::npos) << text;
  const std::string line = text.substr(lost, text.find('\n', lost) - lost);
  EXPECT_PRED_FORMAT2(IsSubstring, "several_bugs_on_disk.cpp:", line);
  EXPECT_PRED_FORMAT2(IsSubstring, "append", line);

  write("torn.json", R"({"subject": {"type": "log-and-snapshot", "bugs": ["torn-record-rejected"]},
      "property": "crash-recovery", "script": [{"op": "put", "key": 0, "size": 520,
      "crashes": [{"cut": 2, "torn": [{"write": 2, "missing": [0]}]}]}]})");
  EXPECT_PRED_FORMAT2(IsSubstring, "bytes 512-535 of 536 landed", planted("replay torn.json").out);
}

TEST_F(Causes, ADeathIsShownWithItsStackAndOutput) {
  for (const char* way : {"asserts", "sleeps"}) {
    const std::string text =
        planted(
            fmt::format("check -v {}/{}.json", test::source_file("properties/planted/engine"), way))
            .out;
    EXPECT_PRED_FORMAT2(IsSubstring,
                        "unruly.cpp:", text.substr(std::min(text.size(), text.find("  stack "))));
    EXPECT_PRED_FORMAT2(IsSubstring, "a subject's output", text);
  }
}

TEST_F(Causes, AnOperationThatComesBackIsNamed) {
  const test::Outcome outcome = planted(
      "check --json " + test::source_file("properties/planted/engine/half-entry-comes-back.json"));
  EXPECT_PRED_FORMAT2(IsSubstring, "operation 1 (insert 0) came back",
                      outcome.first("message").text());
}

TEST_F(Causes, AHangIsShrunkAllTheWay) {
  write("spec.json", fmt::format(R"({{"subject": {{"type": "dying", "way": "sleeps"}},
      "property": "crash-recovery", "search": {{"timeout_ms": 300}},
      "script": [{}, {{"op": "insert", "key": 9}}, {{"op": "delete", "key": 9}}]}})",
                                 calls(60, R"({"op": "insert", "key": 7})")));
  const Value found = failures("").at(0);
  EXPECT_EQ(*found.find("signature"), Value("crash-recovery/hang"));
  EXPECT_EQ(reproducer(found).find("script")->items().size(), 3U);
}

TEST(ShrinkingTime, WhenItIsUpTheBestCaseSoFarIsKept) {
  const Spec spec = test::spec_from(test::list_spec(
      R"("pointers": [1, -2])", R"(, "search": {"mode": "random", "max_ops": 30})"));
  const Result late = check(spec, {.shrink_until = std::chrono::steady_clock::now()});
  ASSERT_TRUE(late.failure);
  EXPECT_EQ(late.failure->scenario.script.size(), late.length_found);
  EXPECT_PRED_FORMAT2(IsSubstring, "the time ran out in shrinking", test::report(late));
  EXPECT_LT(check(spec).failure.value().scenario.script.size(), late.length_found);
}

TEST_F(Causes, AReproducerHoldsEverySettingAndItsGeometry) {
  write("spec.json", R"({"subject": {"type": "log-and-snapshot", "bugs": ["log-cleared-first"]},
                         "property": "crash-recovery"})");
  const Value file = reproducer(failures("").at(0));
  EXPECT_EQ(*file.find("subject")->find("compact_every"), Value(3));
  EXPECT_EQ(*file.find("storage")->find("sector_size"), Value(512));
  EXPECT_NE(file.find("storage")->find("size"), nullptr);
}

TEST_F(Causes, AScriptWhoseCutIsGoneCanBeSearchedAgain) {
  const auto write_case = [&](std::string_view bugs) {
    write("case.json", fmt::format(R"({{"property": "crash-recovery",
        "subject": {{"type": "log-and-snapshot", "compact_every": 2, "bugs": [{}]}},
        "script": [{{"op": "put", "key": 1}}, {{"op": "put", "key": 0, "crashes": [{{"cut": 211}}]}}]}})",
                                   bugs));
  };
  write_case(R"("log-cleared-first")");
  const test::Outcome stale = planted("replay case.json");
  EXPECT_EQ(stale.code, 2);
  EXPECT_PRED_FORMAT2(IsSubstring, "there is no cut 211", stale.err);
  EXPECT_PRED_FORMAT2(IsSubstring, "--search", stale.err);
  const test::Outcome again = planted("replay --search --json case.json");
  EXPECT_EQ(again.code, 1);
  EXPECT_EQ(planted("replay " + again.first("reproducers").items().at(0).text()).code, 1);
  write_case("");
  EXPECT_EQ(planted("replay --search case.json").code, 0);
}

class SavedCases : public Causes {
 protected:
  test::Outcome replay_sqlite(std::string_view script, std::string_view rest = "") const {
    write("case.json", fmt::format(R"({{"property": "crash-recovery", "script": [{}]{},
        "subject": {{"type": "sqlite", "journal_mode": "DELETE", "synchronous": "FULL"}}}})",
                                   script, rest));
    return cutpoint("replay --json case.json");
  }
};

TEST_F(SavedCases, ALossThatNamesNoWriteHoldsWithANote) {
  const test::Outcome outcome = replay_sqlite(
      R"({"op": "put", "size": 1, "fill": "a", "key": 1, "crashes": [{"cut": "return", "lost": [9999]}]})");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(outcome.first("verdict"), Value("holds"));
  EXPECT_PRED_FORMAT2(IsSubstring, "write 9999 strikes nothing", dump_json(outcome.first("notes")));
}

TEST_F(SavedCases, AnEarlierStateLeavesOutWhatACrashDropped) {
  constexpr std::string_view kScript = R"(
      {"op": "put", "size": 1, "fill": "a", "key": 0, "crashes": [{"cut": 1}]},
      {"op": "put", "size": 1, "fill": "a", "key": 1},
      {"op": "put", "size": 1, "fill": "a", "key": 2, "crashes": [{"cut": "return", "lost": [19]}]})";
  EXPECT_EQ(replay_sqlite(kScript).first("signature"), Value("crash-recovery/lost-acknowledged"));
  const auto code_if_saved_as = [&](std::string_view kind) {
    return replay_sqlite(kScript, fmt::format(R"(, "expect": "fails",
        "failure": {{"signature": "crash-recovery/{}"}})",
                                              kind))
        .code;
  };
  EXPECT_EQ(code_if_saved_as("state-not-allowed"), 0);
  EXPECT_EQ(code_if_saved_as("unrecoverable"), 1);
}

TEST_F(SavedCases, SpecsWithOneNameAreDistinctInJUnitAndSummedByFolder) {
  shell("mkdir a b");
  for (const char* path : {"a/power.json", "b/power.json"}) {
    write(path, R"({"subject": {"type": "bits"}, "property": "crash-recovery"})");
  }
  write_spec(kShallow);
  const std::string text = planted("check a b spec.json --quiet --junit out.xml").out;
  EXPECT_PRED_FORMAT2(IsSubstring, "name=\"power (a/power.json)\"", read("out.xml"));
  EXPECT_PRED_FORMAT2(IsSubstring, "name=\"power (b/power.json)\"", read("out.xml"));
  EXPECT_TRUE(text.starts_with("a  1 holds")) << text;
  EXPECT_PRED_FORMAT2(IsNotSubstring, "HOLDS", text);
  EXPECT_PRED_FORMAT2(IsSubstring, "---- crash ----", text);
  EXPECT_PRED_FORMAT2(IsSubstring, "HOLDS  power", planted("check a b").out);
}

}  // namespace
}  // namespace cutpoint
