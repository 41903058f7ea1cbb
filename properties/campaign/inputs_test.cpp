#include "cutpoint/campaign/inputs.hpp"

#include <gtest/gtest.h>

#include <set>

#include "cutpoint/campaign/fuzz_target.hpp"
#include "support/harness.hpp"

namespace cutpoint::campaign {
namespace {

constexpr std::size_t kMaxCalls = 12;

Bytes random_bytes(std::size_t size, Random& random) {
  Bytes bytes(size);
  std::generate(bytes.begin(), bytes.end(),
                [&] { return static_cast<std::uint8_t>(random.next()); });
  return bytes;
}

Bytes calls_of(const CaseDraw& sketch) { return encode({0, sketch.calls, {{}}}); }
Bytes faults_of(const CaseDraw& sketch) { return encode({0, {}, sketch.faults}); }

TEST(FuzzInputs, AnyBytesAreACaseWithinTheBounds) {
  const Spec spec = test::spec_from(
      test::list_spec(R"("pointers": [1, -1])", R"(, "search": {"max_ops": 5, "keys": 4})"));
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
  CaseDraw sketch = decode({}, kMaxCalls);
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
  const CaseDraw parent = fresh_sketch(6, random);
  std::map<std::tuple<bool, bool, bool>, int> changed;
  for (int i = 0; i < 1000; ++i) {
    const CaseDraw child = mutate(parent, kMaxCalls, random);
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
    CaseDraw drawn = fresh_sketch(kMaxCalls, random);
    drawn.mix = 77;
    const Script script = script_of(spec, drawn);
    EXPECT_EQ(script_of(spec, decode(encode(sketch_of(spec, script, random)), kMaxCalls)), script)
        << type;
  }
}

TEST(FuzzInputs, ASeedLosesTheOperationsThatTheSpecLeavesOut) {
  const Spec spec = test::spec_from(
      test::list_spec(R"("pointers": [1, -1])", R"(, "search": {"ops": ["delete", "search"]})"));
  Random random(5);
  const Script seed{{0, {1}}, {2, {2}}, {1, {1}}};
  EXPECT_EQ(script_of(spec, sketch_of(spec, seed, random)), (Script{{2, {2}}, {1, {1}}}));
}

}  // namespace
}  // namespace cutpoint::campaign
