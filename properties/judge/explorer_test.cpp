#include "cutpoint/judge/explorer.hpp"

#include <gtest/gtest.h>

#include <set>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/search/exhaustive.hpp"
#include "cutpoint/search/random.hpp"
#include "support/harness.hpp"

namespace cutpoint {
namespace {

using test::spec_from;

struct Judged {
  Scenario scenario;
  std::string kind;
};

/// Every placing that the fast path judges in the spec's search, going on past failures.
std::vector<Judged> judge_all(const Spec& spec) {
  std::vector<Judged> judged;
  Runner runner(spec.rig, Isolation::never());
  Explorer explorer(runner, spec.faults);
  explorer.look_only_for("no such kind", ~std::uint64_t{0});
  explorer.set_witness([&](const Scenario& scenario, const Violation* violation) {
    judged.push_back({scenario, violation != nullptr ? violation->kind : ""});
  });
  const auto strategy =
      spec.search.mode == SearchMode::random ? make_random(spec, 1) : make_exhaustive(spec);
  for (std::uint64_t unit = 0; unit < strategy->unit_count(); ++unit) {
    strategy->run_unit(unit, explorer);
  }
  return judged;
}

class FastPath : public testing::TestWithParam<const char*> {};

TEST_P(FastPath, AgreesWithRunOnEveryState) {
  const Spec spec = spec_from(GetParam());
  const std::vector<Judged> judged = judge_all(spec);
  Runner runner(spec.rig, Isolation::never());
  std::size_t failures = 0;
  for (std::size_t i = 0; i < judged.size(); ++i) {
    // Fresh processes are slow, so they get a share.
    const auto violation = i % (judged.size() / 20) == 0 ? run(spec.rig, judged[i].scenario)
                                                         : runner.run(judged[i].scenario);
    ASSERT_EQ(violation ? violation->kind : "", judged[i].kind)
        << dump_json(write_reproducer({"disagreement", {spec.rig, judged[i].scenario}}));
    failures += violation ? 1 : 0;
  }
  EXPECT_GT(failures, 0U);
  EXPECT_LT(failures, judged.size());
}

INSTANTIATE_TEST_SUITE_P(
    Specs, FastPath,
    testing::Values(
        R"({"subject": {"type": "list", "pointers": [1, -2]}, "property": "crash-recovery",
            "faults": {"crashes": 2, "reorder": true}, "search": {"max_ops": 2, "keys": 2}})",
        R"({"subject": {"type": "list", "pointers": [1, 2]}, "storage": "external", "property": "crash-recovery",
            "faults": {"tear": true}, "search": {"max_ops": 2, "keys": 2}})",
        R"({"subject": {"type": "list", "write_order": "naive"}, "property": "crash-recovery",
            "faults": {"crashes": 3, "reorder": true}, "search": {"mode": "random", "cases": 60}})",
        R"({"subject": {"type": "list"}, "property": "correction", "faults": {"errors": 2},
            "search": {"max_ops": 1, "keys": 1}})",
        R"({"subject": {"type": "list"}, "property": "detection", "faults": {"errors": 3},
            "script": [{"op": "insert", "key": 1}]})",
        R"({"subject": {"type": "sqlite", "synchronous": "off"}, "property": "crash-recovery",
            "faults": {"reorder": true, "tear": true},
            "search": {"mode": "random", "cases": 12, "max_ops": 3}})"),
    [](const auto& spec) { return std::to_string(spec.index); });

/// What recovery is given and what it may make of it: all that a verdict depends on.
class ImageHasher final : public RunObserver {
 public:
  void crashed(Simulator& simulator, Execution& execution, const Crash& crash) override {
    image = std::to_string(crash.moment.step) + " " +
            std::to_string(hash_bytes({simulator.memory().raw(), 1024}));
    for (std::size_t index = 0; index < execution.allowed().allowed_count(); ++index) {
      image += execution.allowed().describe_allowed(index);
    }
  }
  std::string image;
};

// The fast path leaves out the images in which the last write is lost. Here every subset of every
// cut is tried, with nothing left out.
TEST(Explorer, PrunesOnlyImagesThatItHasTriedAlready) {
  const Spec spec = spec_from(R"({"subject": {"type": "list", "write_order": "naive"},
      "property": "crash-recovery", "faults": {"reorder": true},
      "script": [{"op": "insert", "key": 2}, {"op": "insert", "key": 1}, {"op": "delete", "key": 2}]})");
  Runner runner(spec.rig, Isolation::never());
  const auto image_of = [&](const Scenario& scenario) {
    ImageHasher hasher;
    runner.run(scenario, &hasher);
    return hasher.image;
  };
  std::set<std::string> searched;
  for (const Judged& judged : judge_all(spec)) {
    searched.insert(image_of(judged.scenario));
  }

  std::set<std::string> all{""};
  for (std::uint32_t step = 0; step < 3; ++step) {
    Execution& execution = runner.begin(*spec.script, true);
    const std::uint32_t writes = execution.count_writes(execution.phase_at({step}));
    for (std::uint32_t cut = 0; cut <= writes + 1; ++cut) {
      for (std::uint32_t lost = 0; lost < 1U << std::min(cut, writes); ++lost) {
        Crash crash{{step, false, cut > writes ? kAfterReturn : cut}};
        for (std::uint32_t write = 0; write < writes; ++write) {
          if ((lost >> write & 1U) != 0) {
            crash.losses.push_back({write + 1});
          }
        }
        all.insert(image_of({*spec.script, {crash}}));
      }
    }
  }
  EXPECT_GT(all.size(), 30U);
  EXPECT_EQ(searched, all);
}

TEST(Exhaustive, TriesEveryScriptOnceAndShortestFirst) {
  const std::vector<Judged> judged = judge_all(spec_from(
      R"({"subject": {"type": "list"}, "property": "model", "search": {"max_ops": 5, "keys": 2}})"));
  std::set<Script> scripts;
  std::size_t longest = 0;
  for (const Judged& one : judged) {
    ASSERT_GE(one.scenario.script.size(), longest);
    longest = one.scenario.script.size();
    scripts.insert(one.scenario.script);
  }
  EXPECT_EQ(judged.size(), 6U + 36 + 216 + 1296 + 7776);
  EXPECT_EQ(scripts.size(), judged.size());
}

TEST(Exhaustive, TriesEverySetOfChangesOnce) {
  const Spec spec = spec_from(R"({"subject": {"type": "list"}, "property": "detection",
      "faults": {"errors": 2}, "script": [{"op": "insert", "key": 1}]})");
  Runner runner(spec.rig, Isolation::never());
  std::uint64_t singles = 0;
  std::uint64_t pairs = 0;
  for (const DamageSite& site : runner.begin(*spec.script, false).log().sites) {
    const Word present = runner.simulator().peek(site.offset);
    const auto others =
        site.values.size() - std::count(site.values.begin(), site.values.end(), present);
    pairs += singles * others;
    singles += others;
  }
  EXPECT_EQ(check(spec).tally.covered(), singles + pairs);
}

TEST(Exhaustive, NoFaultStrikesTheSetup) {
  std::set<std::uint32_t> struck;
  for (const Judged& judged : judge_all(spec_from(R"({"subject": {"type": "list"},
      "property": "crash-recovery", "setup": [{"op": "insert", "key": 7}], "search": {"max_ops": 2}})"))) {
    for (const Crash& crash : judged.scenario.crashes) {
      struck.insert(crash.moment.step);
    }
  }
  EXPECT_EQ(struck, (std::set<std::uint32_t>{1, 2}));
}

TEST(Random, ReachesTheFullLengthTheHighestKeyAndTheLastStep) {
  std::size_t longest = 0;
  std::int64_t highest = 0;
  std::uint32_t latest = 0;
  for (const Judged& judged :
       judge_all(spec_from(R"({"subject": {"type": "list"}, "property": "crash-recovery",
      "search": {"mode": "random", "cases": 60, "max_ops": 30, "keys": 50}})"))) {
    longest = std::max(longest, judged.scenario.script.size());
    for (const Call& call : judged.scenario.script) {
      highest = std::max(highest, call.arguments[0]);
    }
    latest = judged.scenario.crashes.empty()
                 ? latest
                 : std::max(latest, judged.scenario.crashes[0].moment.step);
  }
  EXPECT_EQ(longest, 30U);
  EXPECT_EQ(highest, 49);
  EXPECT_EQ(latest, 29U);
}

}  // namespace
}  // namespace cutpoint
