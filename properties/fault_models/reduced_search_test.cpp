// The search that follows reads against the plain one, on generated stores.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "fault_models/calls/engine_images.hpp"
#include "fault_models/calls/generate.hpp"
#include "fault_models/calls/litmus.hpp"
#include "fault_models/calls/reads.hpp"
#include "support/program.hpp"

namespace cutpoint::calls {
namespace {

/// Two operations of generated calls, and a recovery that makes reads of these kinds.
CallSpec generate_store(Random& random, const std::vector<std::string>& kinds, int reads) {
  CallSpec spec;
  const bool on_flash = kinds[0] == "span";
  const std::vector<std::string> calls =
      on_flash ? generate_flash_calls(random, 4) : generate_file_calls(random, 4);
  spec.operations = {joined(calls, 0, 3), calls[3]};
  if (on_flash) {
    spec.storage = flash_storage(random.chance(0.3), random.chance(0.2));
  } else {
    spec.before = kStartingFiles + "; create spare";
    spec.storage = disk_storage(kProfiles.at(random.below(kProfiles.size())), 4096, kRoomyDisk);
  }
  for (int count = 0; count < reads; ++count) {
    spec.reads += generate_read(random, kinds[random.below(kinds.size())]) + "; ";
  }
  spec.faults = R"({"reorder": true, "tear": true, "max_pending": 24})";
  return spec;
}

struct BothWays {
  Findings plain;
  Findings reduced;
};

BothWays search_both_ways(CallSpec spec) {
  spec.plain = true;
  Findings plain = engine_findings(spec);
  spec.plain = false;
  return {std::move(plain), engine_findings(spec)};
}

BothWays expect_agreement(const CallSpec& spec) {
  SCOPED_TRACE(describe_spec(spec));
  BothWays found = search_both_ways(spec);
  EXPECT_EQ(difference(found.plain.images, found.reduced.images), "") << "it misses these";
  EXPECT_EQ(difference(found.reduced.images, found.plain.images), "") << "it invents these";
  EXPECT_TRUE(found.plain.causes.empty() && found.reduced.causes.empty());
  return found;
}

class KindOfRead : public testing::TestWithParam<std::string> {};

// A store that makes one kind of read has nothing else to make the search branch.
TEST_P(KindOfRead, GetsEveryAnswerThatThePlainSearchGivesIt) {
  int with_several_answers = 0;
  std::uint64_t saved = 0;
  for (std::uint64_t seed = 1; seed <= seeds(8); ++seed) {
    Random random(seed);
    CallSpec spec = generate_store(random, {GetParam()}, 4);
    // A cut with only a few states is enumerated, so there must be more at stake.
    if (GetParam() != "span") {
      spec.operations[0] = "chmod f; chmod d/g; create h; " + spec.operations[0];
      spec.reads = (GetParam() == "open" ? "open h; " : "") + spec.reads;
    }
    const BothWays found = expect_agreement(spec);
    with_several_answers += found.plain.images.size() > 1 ? 1 : 0;
    saved += found.plain.states - std::min(found.plain.states, found.reduced.states);
  }
  EXPECT_GE(with_several_answers, 3);
  EXPECT_GT(saved, 0U);
}

INSTANTIATE_TEST_SUITE_P(Reduced, KindOfRead, testing::ValuesIn(kKindsOfRead),
                         [](const auto& kind) { return kind.param; });

TEST(ReducedSearch, DisagreesWithThePlainOneIfAReadIsNotTracked) {
  const BothWays found = search_both_ways(
      {.before = kStartingFiles,
       .operations = {"write d/g 0 1 b; write d/g 1 1 c; write d/g 2 1 d; write d/g 3 1 e"},
       .storage = disk_storage("posix"),
       .faults = R"({"reorder": true})",
       .reads = "peek d/g"});
  EXPECT_EQ(found.plain.images.size(), 16U);
  EXPECT_LT(found.reduced.images.size(), 16U);
}

std::vector<std::string> kinds_for(std::uint64_t seed) {
  return seed % 4 == 0 ? std::vector<std::string>{"span"}
                       : std::vector<std::string>{"open", "list", "size", "mode", "read", "read"};
}

TEST(ReducedSearch, AgreesThroughRepairsLaterOperationsAndFurtherCrashes) {
  for (std::uint64_t seed = 1; seed <= seeds(12); ++seed) {
    Random random(seed);
    const std::vector<std::string> kinds = kinds_for(seed);
    CallSpec spec = generate_store(random, kinds, 2);
    spec.later_reads = generate_store(random, kinds, 2).reads;
    if (random.chance(0.5)) {
      spec.repairs =
          (kinds[0] == "span" ? generate_flash_calls : generate_file_calls)(random, 1)[0];
    }
    const bool errors = random.chance(0.25);
    spec.faults = fmt::format(
        R"({{"crashes": {}, "reorder": {}, "tear": {}, "kills": {}, "restart": {}, "garbage": {},
             "io_errors": {}, "max_pending": 24}})",
        errors ? 1 : 2, random.chance(0.8), random.chance(0.5), random.chance(0.5),
        random.chance(0.5), random.chance(0.3), errors ? 1 : 0);
    expect_agreement(spec);
  }
}

// These stores give up on half of all that they can read, so states that read alike can fail
// through different writes.
TEST(ReducedSearch, FindsTheSameCausesAsThePlainOne) {
  std::size_t causes = 0;
  for (std::uint64_t seed = 1; seed <= seeds(24); ++seed) {
    Random random(seed);
    CallSpec spec = generate_store(random, kinds_for(seed), 4);
    spec.gives_up = true;
    SCOPED_TRACE(describe_spec(spec));
    const BothWays found = search_both_ways(spec);
    EXPECT_EQ(found.plain.causes, found.reduced.causes);
    causes += found.plain.causes.size();
  }
  EXPECT_GT(causes, 12U);
}

}  // namespace
}  // namespace cutpoint::calls
