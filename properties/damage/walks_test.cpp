// Damage that is chosen when it is read, against the plain enumeration and against the one judge.

#include <gtest/gtest.h>

#include <set>

#include "cutpoint/judge/explorer.hpp"
#include "cutpoint/search/exhaustive.hpp"
#include "support/harness.hpp"

namespace cutpoint::test {
namespace {

using ErrorSet = std::set<std::string>;

ErrorSet errors_in(const Scenario& scenario) {
  ErrorSet errors;
  for (const FieldDamage& field : scenario.damage) {
    errors.insert(std::to_string(field.offset) + "=" + std::to_string(field.value));
  }
  for (const Corruption& one : scenario.corruptions) {
    errors.insert(one.file + " " + std::to_string(one.offset) + " " +
                  std::string(name_of(one.kind)) + std::to_string(one.bit));
  }
  return errors;
}

struct Walked {
  std::vector<std::pair<Scenario, std::string>> kinds;  ///< of violation, or "" for none
  Tally tally;
};

Walked walk_past_failures(const Spec& spec) {
  Walked walked;
  Runner runner(spec.rig, Isolation::never());
  Explorer explorer(runner, spec.faults);
  explorer.on_failure([](const Failure& /*failure*/) { return true; });
  explorer.set_witness([&](const Scenario& scenario, const Violation* violation) {
    walked.kinds.emplace_back(scenario, violation != nullptr ? violation->kind : "");
  });
  const auto strategy = make_exhaustive(spec);
  for (std::uint64_t unit = 0; unit < strategy->unit_count(); ++unit) {
    strategy->run_unit(unit, explorer);
  }
  walked.tally = explorer.take_tally();
  return walked;
}

std::map<ErrorSet, std::string> kinds_by_set(const Walked& walked) {
  std::map<ErrorSet, std::string> kinds;
  for (const auto& [scenario, kind] : walked.kinds) {
    const bool is_new = kinds.emplace(errors_in(scenario), kind).second;
    EXPECT_TRUE(is_new || !scenario.has_damage()) << "a set was run twice";
  }
  return kinds;
}

bool has_subset_of_kind(const std::map<ErrorSet, std::string>& kinds, const ErrorSet& errors,
                        const std::string& kind) {
  if (const auto found = kinds.find(errors); found != kinds.end()) {
    return found->second == kind;
  }
  return std::any_of(errors.begin(), errors.end(), [&](const std::string& error) {
    ErrorSet fewer = errors;
    fewer.erase(error);
    return has_subset_of_kind(kinds, fewer, kind);
  });
}

class ChosenWhenRead : public testing::TestWithParam<const char*> {};

TEST_P(ChosenWhenRead, CoversWhatThePlainEnumerationRuns) {
  const std::string keys = GetParam();
  const Walked fast = walk_past_failures(spec_from("{" + keys + "}"));
  const Walked plain =
      walk_past_failures(spec_from("{" + keys + R"(, "search": {"plain": true}})"));
  EXPECT_EQ(plain.tally.implied, 0U);
  EXPECT_EQ(fast.tally.covered(), plain.tally.states);
  EXPECT_LT(fast.tally.states, plain.tally.states);
  EXPECT_EQ(fast.tally.damage.fewest_undetected, plain.tally.damage.fewest_undetected);
  EXPECT_EQ(fast.tally.damage.fewest_uncorrected, plain.tally.damage.fewest_uncorrected);

  const std::map<ErrorSet, std::string> run = kinds_by_set(fast);
  std::size_t failures = 0;
  for (const auto& [errors, kind] : kinds_by_set(plain)) {
    ASSERT_TRUE(has_subset_of_kind(run, errors, kind)) << testing::PrintToString(errors) << kind;
    failures += kind.empty() ? 0 : 1;
  }
  EXPECT_GT(failures, 0U);
}

INSTANTIATE_TEST_SUITE_P(
    Specs, ChosenWhenRead,
    testing::Values(
        R"("subject": {"type": "list"}, "property": "detection", "faults": {"errors": 3},
           "script": [{"op": "insert", "key": 1}])",
        R"("subject": {"type": "list", "pointers": [1]}, "property": "detection",
           "faults": {"errors": 4}, "script": [{"op": "insert", "key": 1}, {"op": "insert", "key": 0}])",
        R"("subject": {"type": "ct-tree", "capacity": 4}, "storage": "external", "property": "detection",
           "faults": {"errors": 3}, "script": [{"op": "insert", "key": 1}])",
        R"("subject": {"type": "checksummed-file", "bugs": ["key-outside", "bad-record-ends-log"]},
           "property": "corruption", "faults": {"errors": 3, "flipped_bits": 1},
           "script": [{"op": "put", "key": 1, "size": 2}])",
        R"("subject": {"type": "mirrored-flash", "bugs": ["key-outside"]},
           "storage": {"type": "flash", "blocks": 2, "block_size": 40},
           "property": "corruption", "faults": {"errors": 2, "flipped_bits": 1},
           "script": [{"op": "put", "key": 1, "size": 2}])"),
    [](const auto& spec) { return std::to_string(spec.index); });

std::set<Script> scripts_damaged(const Walked& walked) {
  std::set<Script> scripts;
  for (const auto& judged : walked.kinds) {
    if (judged.first.has_damage()) {
      scripts.insert(judged.first.script);
    }
  }
  return scripts;
}

TEST(RepeatedImages, AreDamagedOnlyAfterTheShortestScriptThatLeavesThem) {
  const std::string keys = R"({"subject": {"type": "list"}, "property": "correction",
      "search": {"max_ops": 3, "keys": 2, "ops": ["insert", "search"])";
  const Walked fast = walk_past_failures(spec_from(keys + "}}"));
  const Walked plain = walk_past_failures(spec_from(keys + R"(, "plain": true}})"));
  EXPECT_EQ(fast.tally.cases, plain.tally.cases);
  EXPECT_EQ(fast.tally.covered(), plain.tally.states);
  EXPECT_EQ(scripts_damaged(plain).size(), 1U + 4 + 16 + 64);
  const Call zero{0, {0}};
  const Call one{0, {1}};
  EXPECT_EQ(scripts_damaged(fast), (std::set<Script>{{}, {zero}, {one}, {zero, one}, {one, zero}}));
}

// The first copy is read alone, so only damage shows what a crash has left of the second.
TEST(CrashImages, ThatARecoveryCannotTellApartAreEachDamaged) {
  const std::string keys = R"({"subject": {"type": "mirrored-flash"}, "property": "corruption",
      "storage": {"type": "flash", "blocks": 2, "block_size": 32},
      "faults": {"tear": true, "flipped_bits": 0}, "script": [{"op": "put", "key": 1, "size": 2}])";
  EXPECT_EQ(walk_past_failures(spec_from(keys + "}")).tally.part_way,
            walk_past_failures(spec_from(keys + R"(, "search": {"plain": true}})")).tally.part_way);
}

class DamagedImages : public testing::TestWithParam<const char*> {};

TEST_P(DamagedImages, GetTheVerdictThatTheirReproducersGet) {
  const Spec spec = spec_from(GetParam());
  const Walked walked = walk_past_failures(spec);
  Runner runner(spec.rig, Isolation::never());
  std::size_t failures = 0;
  for (std::size_t i = 0; i < walked.kinds.size(); ++i) {
    const auto& [scenario, kind] = walked.kinds[i];
    const Value file = write_reproducer({"disagreement", {spec.rig, scenario}});
    // Fresh processes are slow, so they get a share.
    const bool in_full = i % (walked.kinds.size() / 10) == 0;
    const auto violation =
        in_full ? run(spec.rig, read_reproducer(file, "").the_case.scenario) : runner.run(scenario);
    ASSERT_EQ(violation ? violation->kind : "", kind) << dump_json(file);
    failures += kind.empty() ? 0 : 1;
  }
  EXPECT_GT(failures, 0U);
  EXPECT_LT(failures, walked.kinds.size());
}

INSTANTIATE_TEST_SUITE_P(
    Specs, DamagedImages,
    testing::Values(
        R"({"subject": {"type": "list"}, "property": "correction", "faults": {"after_crash": true},
            "search": {"max_ops": 2, "keys": 1, "ops": ["insert", "delete"]}})",
        R"({"subject": {"type": "mirrored-flash", "bugs": ["flag-outside"]}, "property": "corruption",
            "search": {"max_ops": 1, "keys": 1}})",
        R"({"subject": {"type": "checksummed-file", "bugs": ["bad-record-ends-log-after-crash"]},
            "property": "corruption", "faults": {"reorder": true, "tear": true, "flipped_bits": 1},
            "script": [{"op": "put", "key": 1, "size": 2}, {"op": "put", "key": 0, "size": 2}]})"),
    [](const auto& spec) { return std::to_string(spec.index); });

}  // namespace
}  // namespace cutpoint::test
