#include "cutpoint/campaign/inputs.hpp"

#include <gtest/gtest.h>

#include <set>

#include "cutpoint/campaign/folder.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::campaign {
namespace {

constexpr std::size_t kMaxCalls = 12;

Spec list_spec(const std::string& pointers, const std::string& more = "") {
  return test::spec_from(R"({"subject": {"type": "list", "pointers": [)" + pointers +
                         R"(]}, "property": "crash-recovery")" + more + "}");
}

Bytes random_bytes(std::size_t size, Random& random) {
  Bytes bytes(size);
  std::generate(bytes.begin(), bytes.end(),
                [&] { return static_cast<std::uint8_t>(random.next()); });
  return bytes;
}

Bytes calls_of(const Sketch& sketch) { return encode({0, sketch.calls, {{}}}); }
Bytes faults_of(const Sketch& sketch) { return encode({0, {}, sketch.faults}); }

TEST(FuzzInputs, AnyBytesAreACaseWithinTheBounds) {
  const Spec spec = list_spec("1, -1", R"(, "search": {"max_ops": 5, "keys": 4})");
  const auto target = make_spec_target(spec, {});
  const std::unique_ptr<Tester> tester = target->make_tester(false);
  Random random(1);
  for (std::size_t size = 0; size < 400; ++size) {
    const Bytes input = random_bytes(size, random);
    const Script script = script_of(spec, decode(input, 5));
    EXPECT_LE(script.size(), 5U);
    for (const Call& call : script) {
      EXPECT_LT(call.arguments[0], 4);
    }
    EXPECT_EQ(tester->test(input), "");
    EXPECT_EQ(tester->take_tally().states > 0, !script.empty()) << size;
  }
}

TEST(FuzzInputs, MutantsKeepToTheLimitsAndSurviveEncoding) {
  Random random(2);
  Sketch sketch = decode({}, kMaxCalls);
  std::set<std::size_t> lengths;
  for (int i = 0; i < 3000; ++i) {
    sketch = i % 4 == 0
                 ? cross(sketch, fresh_sketch(random.below(kMaxCalls), random), kMaxCalls, random)
                 : mutate(sketch, kMaxCalls, random);
    lengths.insert(sketch.calls.size());
    const Bytes input = encode(sketch);
    ASSERT_LE(input.size(), longest_input(kMaxCalls));
    ASSERT_EQ(encode(decode(input, kMaxCalls)), input);
  }
  EXPECT_EQ(*lengths.rbegin(), kMaxCalls);
  EXPECT_GE(lengths.size(), kMaxCalls);
}

TEST(FuzzInputs, MutationChangesTheCallsOrTheFaultsOrTheMixAlone) {
  Random random(3);
  const Sketch parent = fresh_sketch(6, random);
  std::map<std::tuple<bool, bool, bool>, int> changed;
  for (int i = 0; i < 1000; ++i) {
    const Sketch child = mutate(parent, kMaxCalls, random);
    ++changed[{calls_of(child) != calls_of(parent), faults_of(child) != faults_of(parent),
               child.mix != parent.mix}];
  }
  EXPECT_GT((changed[{true, false, false}]), 300);
  EXPECT_GT((changed[{false, true, false}]), 200);
  EXPECT_GT((changed[{false, false, true}]), 20);
}

TEST(FuzzInputs, ASeedGivesItsScriptBack) {
  for (const std::string_view type : subject_names()) {
    const Spec spec = test::spec_from(R"({"property": "model", "subject": {"type": ")" +
                                      std::string(type) + R"("}})");
    Random random(4);
    Sketch drawn = fresh_sketch(kMaxCalls, random);
    drawn.mix = 77;
    const Script script = script_of(spec, drawn);
    EXPECT_EQ(script_of(spec, decode(encode(sketch_of(spec, script, random)), kMaxCalls)), script)
        << type;
  }
}

TEST(FuzzInputs, ASeedLosesTheOperationsThatTheSpecLeavesOut) {
  const Spec spec = list_spec("1, -1", R"(, "search": {"ops": ["delete", "search"]})");
  Random random(5);
  const Script seed{{0, {1}}, {2, {2}}, {1, {1}}};
  EXPECT_EQ(script_of(spec, sketch_of(spec, seed, random)), (Script{{2, {2}}, {1, {1}}}));
}

TEST(FuzzTarget, AStatedBoundIsRaisedOnlyOnRequest) {
  const Spec spec = list_spec("1, -1", R"(, "search": {"keys": 2})");
  EXPECT_EQ(widened(spec, Widen::defaults).search.keys, 2U);
  EXPECT_EQ(widened(spec, Widen::defaults).search.max_ops, 32U);
  EXPECT_EQ(widened(spec, Widen::stated_too).search.keys, 16U);
}

TEST(FuzzTarget, MutationAloneFindsTheUnsafeListAndItShrinksToOneOperation) {
  const auto target = make_spec_target(list_spec("1, -2"), {});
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

TEST(CampaignFolder, AnotherBuildKeepsTheFailuresAndNotTheCounts) {
  const test::Scratch scratch;
  const auto target = make_spec_target(list_spec("1, -2"), {});
  const std::string name = Folder::file_name(*target, "crash-recovery/hang");
  {
    const Folder folder(scratch.path("night"), "old");
    Record record{.tally = {.cases = 5}, .surveyed = true};
    record.finds[name] = {.signature = "crash-recovery/hang", .minimized = true};
    record.finds["never-written.json"] = {};
    folder.save(*target, record);
    folder.save_find(name, {.reproducer = "{}"});
    EXPECT_EQ(folder.load(*target).tally.cases, 5U);
    EXPECT_TRUE(folder.load(*target).finds.at(name).minimized);
  }
  const Record record = Folder(scratch.path("night"), "new").load(*target);
  EXPECT_EQ(record.tally.cases, 0U);
  EXPECT_FALSE(record.surveyed);
  ASSERT_EQ(record.finds.size(), 1U);
  EXPECT_EQ(record.finds.at(name).signature, "crash-recovery/hang");
  EXPECT_FALSE(record.finds.at(name).minimized);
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
