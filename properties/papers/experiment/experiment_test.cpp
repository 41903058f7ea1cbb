#include "papers/experiment/experiment.hpp"

#include <gtest/gtest.h>

#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::experiment {
namespace {

using test::Scratch;
using testing::IsSubstring;

Findings run_json(const std::string& json) {
  return run_experiment(read_experiment(parse_json(json), "test"));
}

const Figure& figure(const Findings& findings, std::string_view name) {
  for (const std::vector<Figure>* figures : {&findings.counters, &findings.accounts}) {
    for (const Figure& each : *figures) {
      if (each.name == name) {
        return each;
      }
    }
  }
  throw std::out_of_range(std::string(name));
}

std::uint64_t hits(const Findings& findings, std::string_view name) {
  return figure(findings, name).rate.hits();
}

std::string example(const std::string& name) {
  return CUTPOINT_SOURCE_DIR "/docs/examples/experiments/" + name + ".json";
}

TEST(Rate, IsWilsonsIntervalForIndependentTrials) {
  Rate rate;
  for (int trial = 0; trial < 100; ++trial) {
    rate.add_group(trial < 10 ? 1 : 0, 1);
  }
  EXPECT_NEAR(rate.interval().low, 0.0552, 0.0001);
  EXPECT_NEAR(rate.interval().high, 0.1744, 0.0001);
}

TEST(Rate, CoversTheTruthWhenTheTrialsOfAGroupGoTogether) {
  Random random(3);
  int covered = 0;
  for (int run = 0; run < 1000; ++run) {
    Rate rate;
    for (int group = 0; group < 200; ++group) {
      const std::uint64_t size = 1 + random.below(20);
      rate.add_group(random.chance(0.3) ? size : 0, size);
    }
    covered += rate.interval().low <= 0.3 && 0.3 <= rate.interval().high ? 1 : 0;
  }
  EXPECT_NEAR(covered, 950, 25);
}

TEST(Experiment, Figure3DetectsEveryError) {
  const Findings findings = run_json(read_file(example("figure-3")));
  EXPECT_EQ(hits(findings, "errors detected"), 3000);
  EXPECT_EQ(hits(findings, "no errors detected"), 0);
  EXPECT_EQ(hits(findings, "connected") + hits(findings, "disconnected"), 3000);
  EXPECT_EQ(findings.mangles, 9000);
}

TEST(Experiment, TheManualGivesWhatItsExamplesPrint) {
  const Scratch scratch;
  const std::string manual = read_file(CUTPOINT_SOURCE_DIR "/docs/experiments.md");
  const auto printed = [&](const std::string& name) {
    const test::Outcome outcome = scratch.cutpoint("experiment " + shell_word(example(name)));
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    EXPECT_NE(outcome.out, "");
    return outcome.out;
  };
  EXPECT_PRED_FORMAT2(IsSubstring, printed("figure-3"), manual);
  EXPECT_PRED_FORMAT2(IsSubstring, printed("corrector"), manual);
  const std::string propagation = printed("propagation");
  EXPECT_PRED_FORMAT2(IsSubstring, propagation.substr(propagation.find("  account")), manual);
}

TEST(Experiment, ConnectednessUsesEveryPartsPointers) {
  const auto lost = [](const std::string& subject, const std::string& mangles) {
    return hits(run_json(R"({"keys": 6, "iterations": 3000, "checks": ["connect"], "subject": )" +
                         subject + R"(, "damage": {"mangles": )" + mangles + "}}"),
                "connect: disconnected");
  };
  EXPECT_GT(lost(R"({"type": "binary-tree"})", "1"), 0);
  EXPECT_EQ(lost(R"({"type": "hash"})", "1"), 0);
  EXPECT_GT(lost(R"({"type": "hash"})", "2"), 0);
  EXPECT_EQ(lost(R"({"type": "hash", "chain": {"type": "compound"}})", "4"), 0);
  EXPECT_GT(lost(R"({"type": "hash", "chain": {"type": "compound"}})", "25"), 0);
}

TEST(Experiment, ADamagedKeyIsUndetectedAndAnUnusedWordHarmless) {
  const Findings findings = run_json(R"({"subject": {"type": "list"}, "keys": 9,
      "damage": {"technique": "records", "kind": "uniform"}})");
  // Of the 50 words, 9 are keys, and 10 are the nodes' counts and the header's key.
  EXPECT_NEAR(figure(findings, "detect: undetected").rate.value(), 0.18, 0.04);
  EXPECT_NEAR(figure(findings, "detect: harmless").rate.value(), 0.2, 0.04);
  EXPECT_EQ(hits(findings, "correct: miscorrected"), hits(findings, "detect: undetected"));
}

Findings run_script(const std::string& subject, const std::string& damage,
                    const std::string& more = "") {
  return run_json(R"({"keys": 8, "iterations": 150, "subject": )" + subject +
                  R"(, "damage": {"technique": "script", "operations": 40, )" + damage + "}" +
                  more + "}");
}

TEST(Propagation, ACrashIsAlwaysCorrectedInASafeListOnly) {
  const std::string crashes = R"("kind": "crash", "probability": 0.05)";
  const Findings safe = run_script(R"({"type": "list"})", crashes);
  EXPECT_GT(hits(safe, "errors detected"), 100);
  EXPECT_EQ(hits(safe, "errors corrected") + hits(safe, "errors harmless"), safe.mangles);
  EXPECT_EQ(hits(safe, "scripts finished"), 150);
  EXPECT_EQ(hits(safe, "updates blocked"), 0);
  const Findings unsafe = run_script(R"({"type": "list", "pointers": [1, -2]})", crashes);
  EXPECT_GT(hits(unsafe, "correct: uncorrectable"), 0);
  EXPECT_EQ(hits(unsafe, "scripts finished") + hits(unsafe, "correct: uncorrectable") +
                hits(unsafe, "correct: miscorrected"),
            150);
}

TEST(Propagation, UpdatesMeetDamageOnlyIfItIsLeftBetweenThem) {
  const std::string list = R"({"type": "list"})";
  EXPECT_EQ(hits(run_script(list, R"("interval": 1, "probability": 0.02)"), "updates blocked"), 0);
  EXPECT_GT(hits(run_script(list, R"("interval": 20, "probability": 0.02)"), "updates blocked"), 0);
}

TEST(Propagation, ADamagedKeySpreads) {
  const Findings findings =
      run_script(R"({"type": "list"})", R"("kind": "skewed", "interval": 40, "probability": 0.01)");
  EXPECT_GT(hits(findings, "errors propagated"), 0);
  EXPECT_GT(hits(findings, "update: wrong-reply"), 0);
  EXPECT_GT(hits(findings, "propagate: contained"), 0);
}

TEST(Propagation, AFileHasItsOwnProbability) {
  const Findings findings = run_script(R"({"type": "list"})", R"("probability": 0,
      "files": [{"file": "pool", "kind": "refuse", "probability": 1}])");
  EXPECT_GT(findings.mangles, 0);
  EXPECT_EQ(hits(findings, "errors harmless"), findings.mangles);
}

TEST(Propagation, NoCombinationLoopsOrLeavesItsFile) {
  for (const std::string subject :
       {R"({"type": "binary-tree"})", R"({"type": "hash"})", R"({"type": "compound"})",
        R"({"type": "hash", "chain": {"type": "compound", "parts": [{"type": "binary-tree"},
            {"type": "hash", "chain": {"type": "list", "pointers": [1]}}]}})"}) {
    for (const std::string kind : {"uniform", "listed", "refuse", "crash"}) {
      const Findings findings =
          run_script(subject, R"("probability": 0.1, "range": 3, "kind": ")" + kind + '"');
      EXPECT_GT(findings.trials, 100);
      for (const char* failure : {"update: failed", "detect: failed", "correct: failed"}) {
        EXPECT_EQ(hits(findings, failure), 0) << subject << kind << failure;
      }
    }
  }
}

const Scenario& saved_by(const Findings& findings, Verdict verdict) {
  const Reproducer& reproducer = findings.counters.at(0).reproducers.at(0);
  const Result result = replay(read_reproducer(write_reproducer(reproducer), ""));
  EXPECT_TRUE(result.expected) << test::report(result);
  EXPECT_EQ(result.verdict, verdict);
  return reproducer.the_case.scenario;
}

TEST(Saving, ShrinksWhatACounterCountsWhetherOrNotItFails) {
  const auto saving = [](const std::string& mangles, const std::string& when) {
    return run_json(R"({"subject": {"type": "list"}, "keys": 50, "iterations": 100,
        "checks": ["detect", "connect", "correct"], "damage": {"mangles": )" +
                    mangles + R"(}, "counters": [{"name": "n", "save": 1, "when": )" + when +
                    "}]}");
  };
  const Findings cut_off = saving("3", R"({"connect": "disconnected"})");
  EXPECT_EQ(saved_by(cut_off, Verdict::fails).script.size(), 1);
  EXPECT_EQ(saved_by(cut_off, Verdict::fails).damage.size(), 2);
  const Findings detected = saving("3", R"({"detect": "detected"})");
  EXPECT_EQ(saved_by(detected, Verdict::holds).script.size(), 0);
  EXPECT_EQ(saved_by(detected, Verdict::holds).damage.size(), 1);
}

TEST(Saving, ShrinksAScriptsTrials) {
  const auto counter = [](const std::string& when) {
    return R"(, "counters": [{"name": "n", "save": 1, "when": )" + when + "}]";
  };
  const Findings crashed =
      run_script(R"({"type": "list", "pointers": [1, -2]})", R"("kind": "crash")",
                 counter(R"({"correct": "uncorrectable"})"));
  EXPECT_EQ(saved_by(crashed, Verdict::fails).script.size(), 1);
  EXPECT_EQ(saved_by(crashed, Verdict::fails).crashes.size(), 1);
  const Findings blocked = run_script(R"({"type": "list"})", R"("probability": 0.01)",
                                      counter(R"({"update": "blocked", "correct": "corrected"})"));
  EXPECT_LE(saved_by(blocked, Verdict::holds).script.size(), 2);
  EXPECT_EQ(saved_by(blocked, Verdict::holds).damage.size(), 1);
}

TEST(ExperimentCommand, FindsAPlantedCorrectorBugAndSavesIt) {
  const Scratch scratch;
  for (const std::string flaw : {"none", "corrects-first-part"}) {
    scratch.write("e.json", R"({"subject": {"type": "flawed-combination", "flaw": ")" + flaw +
                                R"("}, "counters": [{"name": "../bad", "save": 1,
        "when": {"correct": ["uncorrectable", "miscorrected", "failed"]}}]})");
    const Value out = scratch.shell(test::kPlantedProgram + " experiment e.json --json").json();
    const Value& counter = out.find("counters")->items().at(0);
    EXPECT_EQ(counter.find("count")->integer() > 0, flaw != "none");
    EXPECT_EQ(counter.find("reproducers")->items().size(), flaw == "none" ? 0 : 1);
  }
  const test::Outcome replayed =
      scratch.shell(test::kPlantedProgram + " replay --json cutpoint-out");
  EXPECT_EQ(replayed.code, 0);
  EXPECT_EQ(replayed.first("verdict").text(), "fails");
}

TEST(ExperimentCommand, KeepsANameTextInCsvAndFollowsItsFlags) {
  const Scratch scratch;
  scratch.write("e.json", R"({"subject": {"type": "list"},
      "counters": [{"name": "=1+1,\"x\"", "when": {"detect": "detected"}}]})");
  EXPECT_EQ(scratch.cutpoint("experiment e.json --csv --iterations 10").out,
            "kind,name,count,of,rate,low,high\ncounter,\"'=1+1,\"\"x\"\"\",10,10,1,0.722467,1\n");
  const auto updates = [&](const std::string& seed) {
    return scratch.cutpoint("experiment e.json --json --seed " + seed)
        .json()
        .find("updates")
        ->integer();
  };
  EXPECT_EQ(updates("1"), updates("1"));
  EXPECT_NE(updates("1"), updates("2"));
  EXPECT_EQ(scratch.cutpoint("experiment e.json --json --csv").code, 2);
}

TEST(ExperimentCommand, NoNameStartsAFormulaOrLeavesItsCsvCell) {
  const Scratch scratch;
  const std::vector<std::pair<std::string, std::string>> cells{{"+1", "'+1"},
                                                               {"-1", "'-1"},
                                                               {"@a", "'@a"},
                                                               {"\t=1", "'\t=1"},
                                                               {"\r=1", "'\r=1"},
                                                               {"a\n=1", "a\n=1"},
                                                               {"../</script>", "../</script>"}};
  for (const auto& cell : cells) {
    Value counter = parse_json(R"({"when": {"detect": "detected"}})").set("name", cell.first);
    scratch.write("e.json", dump_json(parse_json(R"({"subject": {"type": "list"}})")
                                          .set("counters", Value::list().push(counter))));
    EXPECT_PRED_FORMAT2(IsSubstring, "\ncounter,\"" + cell.second + "\",10,",
                        scratch.cutpoint("experiment e.json --csv --iterations 10").out);
  }
}

TEST(ExperimentCommand, TakesChecksAndOutcomesInAnyLetterCase) {
  const Scratch scratch;
  scratch.write("e.json", R"({"subject": {"type": "list"}, "checks": ["Detect"],
      "counters": [{"name": "n", "when": {"detect": "DETECTED"}}]})");
  EXPECT_PRED_FORMAT2(IsSubstring, "counter,\"n\",10,10,",
                      scratch.cutpoint("experiment e.json --csv --iterations 10").out);
}

TEST(Experiment, RefusesWhatCannotWorkAndSaysWhy) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"("damage": {"kind": "crash"})", "damage.kind: only the \"script\""},
      {R"("damage": {"probability": 0})", "nothing would be damaged"},
      {R"("damage": {"files": [{"file": "nodes"}]})", "did you mean \"node\""},
      {R"("keys": 0)", "nothing to delete"},
      {R"("keys": 1, "damage": {"mangles": 8})", "only 7 of"},
      {R"("keys": 31)", "the instance could not be built: insert 30"},
      {R"("checks": ["conect"])", "did you mean \"connect\""},
      {R"("property": "model")", "use `check`"},
      {R"("counters": [{"name": "n", "when": {"connect": "connected"}}])", "does not run this"},
      {R"("counters": [{"name": "n", "when": {"detect": "corrected"}}])", "when.detect: unknown"},
      {R"("counters": [{"name": "n", "when": {}}, {"name": "n", "when": {}}])", "name of its own"}};
  for (const auto& each : cases) {
    const std::string json = R"({"subject": {"type": "list", "capacity": 30}, )" + each.first + "}";
    EXPECT_PRED_FORMAT2(IsSubstring, each.second, test::error_of([&] { run_json(json); }));
  }
  EXPECT_PRED_FORMAT2(IsSubstring, "works on record files",
                      test::error_of([] { run_json(R"({"subject": {"type": "sqlite"}})"); }));
}

}  // namespace
}  // namespace cutpoint::experiment
