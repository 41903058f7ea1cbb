#include <gtest/gtest.h>

#include "support/program.hpp"

namespace cutpoint {
namespace {

using test::Outcome;

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

class Commands : public testing::Test, protected test::Scratch {
 protected:
  Commands() {
    write("holds.json", R"({"subject": {"type": "list"}, "property": "crash-recovery"})");
    write("fails.json",
          R"({"subject": {"type": "list", "pointers": [1, -2]}, "property": "crash-recovery",
        "search": {"mode": "random", "max_ops": 30}})");
    // Its failure lies deep in the search, behind many units that pass.
    write("late.json", R"({"subject": {"type": "list", "pointers": [1]}, "property": "detection",
        "faults": {"errors": 2}, "matrix": {"max_ops": [0, 3]}})");
    write("huge.json", R"({"subject": {"type": "list"}, "property": "crash-recovery",
        "search": {"max_ops": 12, "keys": 6}})");
  }

  std::string find_reproducer(const std::string& arguments) const {
    return cutpoint("check --json " + arguments).first("reproducers").items().at(0).text();
  }

  Outcome planted(const std::string& arguments) const {
    return shell(test::kPlantedProgram + " " + arguments);
  }
};

TEST_F(Commands, ExitCodesTellTheOutcomesApart) {
  EXPECT_EQ(cutpoint("check holds.json").code, 0);
  EXPECT_EQ(cutpoint("check holds.json fails.json").code, 1);
  EXPECT_EQ(cutpoint("check holds.json absent.json").code, 2);
  EXPECT_EQ(cutpoint("check holds.json huge.json --time 0.3s").code, 3);
}

TEST_F(Commands, BadUsageExitsWithTwoAndNamesTheCause) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"", "check"},
      {"chekc holds.json", "did you mean \"check\""},
      {"check", "PATH"},
      {"check holds.json --jobs 0", "--jobs"},
      {"check holds.json --seed -1", "-1"},
      {"check holds.json --time soon", "--time"},
      {"check holds.json --time 5x", "--time"},
      {"check holds.json --shard 2/2", "--shard"},
      {"check holds.json --frobnicate", "--frobnicate"},
      {"replay holds.json", "use `check`"},
      {"merge holds.json", "--shard"},
      {"list lsit", "did you mean \"list\""},
      {"check fails.json --out holds.json/x", "cannot write"},
      {"check holds.json >/dev/full", "standard output"}};
  for (const auto& mistake : mistakes) {
    const Outcome outcome = cutpoint(mistake.first);
    EXPECT_EQ(outcome.code, 2) << mistake.first;
    EXPECT_TRUE(has(outcome.err, mistake.second)) << mistake.first << ": " << outcome.err;
  }
}

TEST_F(Commands, AFailureEndsWithACommandThatReplaysIt) {
  const std::string text = cutpoint("check fails.json --out 'my failures'").out;
  EXPECT_TRUE(has(text, "---- crash ----")) << text;
  const std::size_t start = text.find("\n  replay ") + std::string_view("\n  replay ").size();
  const Outcome again = shell(text.substr(start, text.find('\n', start) - start));
  EXPECT_EQ(again.code, 1);
  EXPECT_TRUE(has(again.out, "crash-recovery/unrecoverable"));
}

TEST_F(Commands, AReproducerThatExpectsItsFailurePassesOnlyWithThatSignature) {
  Value file = parse_json(read(find_reproducer("fails.json")));
  write("known.json", dump_json(file.set("expect", "fails")));
  EXPECT_EQ(cutpoint("replay known.json").code, 0);
  file.find("failure")->set("signature", "crash-recovery/hang");
  write("known.json", dump_json(file));
  EXPECT_EQ(cutpoint("replay known.json").code, 1);
}

TEST_F(Commands, AReproducerBecomesARegressionTestOnceTheBugIsFixed) {
  write("naive.json",
        R"({"subject": {"type": "list", "write_order": "naive"}, "property": "crash-recovery"})");
  Value file = parse_json(read(find_reproducer("naive.json")));
  file.find("subject")->set("write_order", "auto");
  write("fixed.json", dump_json(file));
  EXPECT_EQ(cutpoint("replay fixed.json").code, 0);
  EXPECT_EQ(cutpoint("shrink fixed.json").code, 2);
}

TEST_F(Commands, ShrinkMinimizesInPlaceAndKeepsTheDescription) {
  Value file = parse_json(read(find_reproducer("fails.json --no-shrink")));
  ASSERT_GT(file.find("script")->items().size(), 1U);
  write("long.json", dump_json(file.set("description", "mine")));
  ASSERT_EQ(cutpoint("shrink long.json").code, 0);
  const Value shrunk = parse_json(read("long.json"));
  EXPECT_EQ(shrunk.find("script")->items().size(), 1U);
  EXPECT_EQ(*shrunk.find("description"), Value("mine"));
  EXPECT_EQ(*shrunk.find("failure")->find("signature"), *file.find("failure")->find("signature"));
}

TEST_F(Commands, TheSeedAloneDecidesTheReproducer) {
  const auto found = [&](const std::string& flags) {
    return read(find_reproducer("fails.json --no-shrink " + flags));
  };
  EXPECT_EQ(found("--seed 7 --out a"), found("--seed 7 --out b --jobs 3"));
  EXPECT_NE(found("--seed 7"), found("--seed 18446744073709551615"));
}

TEST_F(Commands, JobsAndMergedShardsGiveTheSameResults) {
  const std::string run = "check holds.json fails.json late.json --json --seed 5 ";
  const Outcome alone = cutpoint(run + "--jobs 1");
  ASSERT_EQ(alone.code, 1);
  EXPECT_EQ(cutpoint(run + "--jobs 5").out, alone.out);
  for (const char* shard : {"0", "1", "2"}) {
    cutpoint(run + "--shard " + shard + "/3 >shard" + shard);
  }
  const Outcome merged = cutpoint("merge shard2 shard0 shard1 --json");
  EXPECT_EQ(merged.code, 1);
  EXPECT_EQ(merged.out, alone.out);
}

TEST_F(Commands, MergeRefusesShardsThatDoNotMakeOneRun) {
  cutpoint("check holds.json --json --shard 0/2 >a");
  cutpoint("check holds.json --json --shard 1/2 >b");
  cutpoint("check fails.json --json --shard 1/2 >spec");
  cutpoint("check holds.json --json --shard 1/2 --seed 1 >seed");
  cutpoint("check holds.json --json --shard 1/3 >count");
  EXPECT_EQ(cutpoint("merge a b").code, 0);
  const std::vector<std::pair<std::string, std::string>> mistakes{{"a", "1/2 is missing"},
                                                                  {"a b b", "1/2 is repeated"},
                                                                  {"a spec", "different specs"},
                                                                  {"a seed", "different seed"},
                                                                  {"a count", "number of shards"}};
  for (const auto& mistake : mistakes) {
    const Outcome outcome = cutpoint("merge " + mistake.first);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_TRUE(has(outcome.err, mistake.second)) << outcome.err;
  }
}

TEST_F(Commands, ShardsThatWereCutShortMergeAsIncomplete) {
  cutpoint("check huge.json --json --shard 0/2 --time 0.1s >a");
  cutpoint("check huge.json --json --shard 1/2 --time 0.1s >b");
  EXPECT_EQ(cutpoint("merge a b").code, 3);
}

TEST_F(Commands, AnInterruptedSearchReportsAndResumes) {
  // It interrupts itself once it has saved some progress: a job in the background ignores SIGINT.
  write("run",
        "(until grep -qs folded cutpoint-out/.progress/* || ! kill -0 $$; do sleep 0.1; done"
        "; kill -INT $$) &\nexec " +
            test::kProgram + " check huge.json --json");
  const Outcome first = shell("sh run");
  EXPECT_EQ(first.code, 3);
  EXPECT_EQ(first.first("verdict"), Value("incomplete"));
  ASSERT_GT(first.first("cases").integer(), 0);

  const auto cases = [](const Outcome& outcome) { return outcome.first("cases").integer(); };
  const std::string no_time = "check huge.json --json --time 0.000001s";
  EXPECT_EQ(cases(cutpoint(no_time)), cases(first));
  cutpoint(no_time + " --shard 0/1 >whole");
  EXPECT_EQ(cases(cutpoint("merge whole --json")), cases(first));
  EXPECT_EQ(cases(cutpoint(no_time + " --seed 1")), 0);
  EXPECT_EQ(cases(planted(no_time)), 0) << "progress is for one build";
}

TEST_F(Commands, AHugeSearchDoesNotHideTheSpecsAfterIt) {
  EXPECT_EQ(cutpoint("check huge.json fails.json --time 6s --jobs 1").code, 1);
}

TEST_F(Commands, ABadFlagReplacesAnOlderPassInTheReports) {
  ASSERT_EQ(cutpoint("check holds.json --junit out.xml").code, 0);
  EXPECT_EQ(cutpoint("check holds.json --junit out.xml --time soon").code, 2);
  EXPECT_TRUE(has(read("out.xml"), "<error")) << read("out.xml");
}

TEST_F(Commands, MergeDistrustsTheOtherShardsWhenOneNeededFreshProcesses) {
  Value shard = cutpoint("check holds.json --json --shard 0/2").json();
  Value result = shard.find("results")->items().at(0);
  result.find("shard")->find("progress")->set("isolated", true);
  write("a", dump_json(shard.set("results", Value::list().push(result))));
  cutpoint("check holds.json --json --shard 1/2 >b");
  const Outcome merged = cutpoint("merge a b");
  EXPECT_EQ(merged.code, 3);
  EXPECT_TRUE(has(merged.out, "declare `global_state`")) << merged.out;
}

TEST_F(Commands, MergeSaysWhenShardsComeFromDifferentBuilds) {
  cutpoint("check holds.json --json --shard 0/2 >a");
  cutpoint("check holds.json --json --shard 1/2 >b");
  planted("check holds.json --json --shard 1/2 >other");
  EXPECT_FALSE(has(cutpoint("merge a b").out, "different builds"));
  EXPECT_TRUE(has(cutpoint("merge a other").out, "different builds"));
}

TEST_F(Commands, SubjectsThatDieYieldMinimizedReproducersAndTheRunGoesOn) {
  write("dying.json", R"({"subject": {"type": "dying"}, "property": "crash-recovery",
      "search": {"mode": "random", "max_ops": 10, "keys": 4},
      "matrix": {"way": ["throws", "asserts", "segfaults", "exits"], "in_recovery": [false, true]}})");
  const Outcome outcome = planted("check dying.json holds.json --json");
  EXPECT_EQ(outcome.code, 1);
  const std::vector<Value> results = outcome.json().find("results")->items();
  ASSERT_EQ(results.size(), 9U);
  EXPECT_EQ(*results.back().find("verdict"), Value("holds"));
  for (std::size_t i = 0; i < 8; ++i) {
    const std::string path = results[i].find("reproducers")->items().at(0).text();
    // Recovery dies at two keys. Which operation was cut is part of the cause, and so it stays.
    const std::vector<Value> script = parse_json(read(path)).find("script")->items();
    const bool deletes = *script.back().find("op") == Value("delete");
    EXPECT_EQ(script.size(), i % 2 == 0 ? 3U : deletes ? 4U : 2U) << read(path);
    EXPECT_EQ(planted("replay --json " + path).first("signature"), *results[i].find("signature"));
  }
}

TEST_F(Commands, OrderPutsASyncBeforeTheCommitRecord) {
  const Outcome found = planted(
      "check --json " + test::source_file("properties/planted/stores/commit-without-sync.json"));
  const Outcome outcome =
      planted("order --json " + found.first("reproducers").items().at(0).text());
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  const std::vector<Value> order = outcome.json().find("order")->items();
  ASSERT_GE(order.size(), 4U) << outcome.out;
  EXPECT_EQ(std::count(order.begin(), order.end(), Value("sync")), 2) << outcome.out;
  EXPECT_EQ(order[order.size() - 3], Value("sync")) << outcome.out;
  EXPECT_EQ(order.back(), Value("sync")) << outcome.out;
}

TEST_F(Commands, OrderPrintsNullWhereNoneExists) {
  EXPECT_EQ(*cutpoint("order --json " + find_reproducer("fails.json")).json().find("order"),
            Value());
}

TEST_F(Commands, ListShowsEverySubjectWithItsSettings) {
  const Outcome outcome = cutpoint("list");
  EXPECT_EQ(outcome.code, 0);
  for (const char* word : {"pointers", "write_order", "sqlite", "journal_mode", "insert(key)"}) {
    EXPECT_TRUE(has(outcome.out, word)) << word;
  }
}

}  // namespace
}  // namespace cutpoint
