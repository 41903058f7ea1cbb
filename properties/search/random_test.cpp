#include "cutpoint/search/random.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "cutpoint/cutpoint.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint {
namespace {

/// Fails without any fault once it is given more than `limit` puts, and refuses past `room` keys.
class CountingStore {
 public:
  using Model = MapModel;
  struct Options {
    std::uint32_t limit;
    std::uint32_t room;
    bool dies;
  };

  static Options configure(Settings& settings) {
    return {settings.integer("limit", 1'000'000U, {0, 1'000'000}, "puts"),
            settings.integer("room", 1'000'000U, {0, 1'000'000}, "keys"),
            settings.flag("dies", false, "past the limit it aborts")};
  }
  static Traits traits(const Options& /*options*/) {
    return {.storage = {.type = StorageType::disk}};
  }

  CountingStore(Disk disk, const Options& options) : disk_(disk), options_(options) {}

  void format() { disk_.create("log"); }
  void recover() {}
  void apply(const Model::Op& op) {
    if (may_refuse(map_, op)) {
      throw Refused("full");
    }
    if (op.kind == Model::Kind::put) {
      reach("put");
      disk_.write(disk_.open("log").value(), 0, op.value);
      if (++puts_ > options_.limit) {
        if (options_.dies) {
          std::abort();
        }
        return;
      }
    }
    Model::apply(map_, op);
  }
  bool may_refuse(const Model::State& before, const Model::Op& op) const {
    return op.kind == Model::Kind::put && !before.contains(op.key) &&
           before.size() >= options_.room;
  }
  Model::State contents() const { return map_; }

 private:
  Disk disk_;
  Options options_;
  Model::State map_;
  std::uint32_t puts_ = 0;
};

CUTPOINT_SUBJECT("counting-store", CountingStore);

Result check_counting_store(const std::string& settings, const std::string& search = "") {
  return test::check_json(
      R"({"subject": {"type": "counting-store")" + settings +
          R"(}, "property": "model", "search": {"mode": "random", "cases": 32)" + search + "}}",
      {.shrink = false});
}

TEST(Growth, FillsAStoreAndStatesTheLongestScript) {
  const Result result = check_counting_store(R"(, "room": 30)");
  ASSERT_EQ(result.verdict, Verdict::holds) << test::report(result);
  EXPECT_GT(result.tally.refusals, 0U);
  EXPECT_GT(result.tally.longest_script, 60U);
  const std::string bounds = "grown ones of up to " + std::to_string(result.tally.longest_script);
  EXPECT_EQ(test::count_of(test::report(result), bounds), 1U) << test::report(result);
}

TEST(Growth, KeepsToTheBoundsThatASpecStates) {
  const Result few_ops = check_counting_store("", R"(, "max_ops": 20)");
  EXPECT_EQ(few_ops.tally.longest_script, 20U);
  EXPECT_EQ(test::count_of(test::report(few_ops), "grown"), 0U);

  const Result few_keys = check_counting_store(R"(, "room": 8)", R"(, "keys": 8)");
  EXPECT_GT(few_keys.tally.longest_script, 20U);
  EXPECT_EQ(few_keys.tally.refusals, 0U);
}

TEST(Growth, CountsNoLabelOfItsTrialRuns) {
  const Tally tally = check_counting_store("").tally;
  EXPECT_EQ(tally.reached.at("put"), tally.operations.at("put"));
}

TEST(Growth, ReportsWhatFailsWhileAScriptGrows) {
  EXPECT_EQ(check_counting_store(R"(, "limit": 50)", R"(, "max_ops": 20)").verdict, Verdict::holds);
  for (const std::string dies : {"false", "true"}) {
    const Result result = check_counting_store(R"(, "limit": 50, "dies": )" + dies);
    ASSERT_TRUE(result.failure) << test::report(result);
    EXPECT_GT(result.failure->scenario.script.size(), 50U);
  }
}

TEST(RandomCuts, MostChainsOfSixteenCrashesGetPastEight) {
  const Spec spec = test::spec_from(test::list_spec(
      R"("pointers": [1, -1])", R"(, "faults": {"crashes": 16}, "search": {"mode": "random"})"));
  Runner runner(spec.rig, Isolation::never());
  Explorer explorer(runner, spec.faults);
  std::array<std::size_t, 17> chains_of_at_least{};
  explorer.set_witness([&](const Scenario& scenario, const Violation* /*violation*/) {
    ++chains_of_at_least.at(scenario.crashes.size());
  });
  for (std::uint64_t number = 3; number < 100; number += 4) {  // those of the full length
    ASSERT_FALSE(explore(spec, generate_case(spec, 0, number), explorer));
  }
  EXPECT_GT(chains_of_at_least[8], chains_of_at_least[1] / 2);
  EXPECT_GT(chains_of_at_least[16], chains_of_at_least[1] / 10);
}

class DeepBug : public testing::TestWithParam<const char*> {};

TEST_P(DeepBug, IsFoundWithEverySeed) {
  const test::Scratch scratch;
  const std::string spec =
      test::source_file("properties/planted/deep/" + std::string(GetParam()) + ".json");
  for (int seed = 1; seed <= 5; ++seed) {
    const test::Outcome outcome = scratch.shell(fmt::format(
        "{} check {} --no-shrink --jobs 1 --seed {}", test::kPlantedProgram, spec, seed));
    EXPECT_EQ(outcome.code, 0) << "seed " << seed << "\n" << outcome.out << outcome.err;
  }
}

INSTANTIATE_TEST_SUITE_P(Planted, DeepBug,
                         testing::Values("rare-compaction", "rare-compaction-by-default",
                                         "two-tears", "overfull-ring", "eight-crashes"));

}  // namespace
}  // namespace cutpoint
