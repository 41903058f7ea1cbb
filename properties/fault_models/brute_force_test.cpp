// The engine's images against those of the brute-force enumeration, on generated calls.

#include "fault_models/calls/brute_force.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "fault_models/calls/engine_images.hpp"
#include "fault_models/calls/generate.hpp"

namespace cutpoint::calls {
namespace {

struct FaultSet {
  BruteForceSpec spec;
  std::size_t calls;
};

const std::vector<FaultSet> kFaultSets{
    {{}, 6},
    {{.tear = true}, 6},
    {{.reorder = true}, 6},
    {{.reorder = true, .tear = true}, 5},
    {{.crashes = 2, .reorder = true}, 4},
    {{.crashes = 2, .reorder = true, .tear = true, .kills = true}, 3},
};

void compare(const BruteForceSpec& faults, const std::vector<std::string>& calls, bool plain) {
  const bool on_flash = faults.profile == "flash";
  const std::size_t split = calls.size() * 2 / 3;
  const CallSpec spec{
      .before = on_flash ? "program 0 2 w; program 4 4 w" : kStartingFiles,
      .operations = {joined(calls, 0, split), joined(calls, split, calls.size())},
      .storage = on_flash ? flash_storage(faults.in_order, faults.synchronous)
                          : disk_storage(faults.profile, faults.sector_size),
      .faults = fmt::format(R"({{"crashes": {}, "reorder": {}, "tear": {}, "kills": {},
                                "garbage": {}, "io_errors": {}, "max_pending": 24}})",
                            faults.crashes, faults.reorder, faults.tear, faults.kills,
                            faults.garbage, faults.io_errors),
      .plain = plain};
  const Images expected = brute_force_images(faults, spec.before, "", spec.operations);
  const Images found = engine_images(spec);
  ASSERT_TRUE(found == expected) << describe_spec(spec) << "\nthe engine misses:\n"
                                 << difference(expected, found) << "the engine invents:\n"
                                 << difference(found, expected);
}

class BruteForce : public testing::TestWithParam<std::string> {};

TEST_P(BruteForce, GivesTheSameImagesAsTheEngineUnderEachFault) {
  const bool on_flash = GetParam().starts_with("flash");
  for (std::size_t index = 0; index < kFaultSets.size(); ++index) {
    BruteForceSpec faults = kFaultSets[index].spec;
    faults.profile = on_flash ? "flash" : GetParam();
    faults.in_order = GetParam().find("in_order") != std::string::npos;
    faults.synchronous = GetParam().find("synchronous") != std::string::npos;
    faults.sector_size = 2048;
    for (std::uint64_t seed = 1; seed <= seeds(6) && !HasFailure(); ++seed) {
      Random random(seed * kFaultSets.size() + index);
      const std::size_t count = kFaultSets[index].calls;
      compare(faults,
              on_flash ? generate_flash_calls(random, count) : generate_file_calls(random, count),
              seed % 2 == 0);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Storage, BruteForce,
                         testing::Values("posix", "ext4", "ext4-writeback", "ext4-journal", "xfs",
                                         "btrfs", "flash", "flash_in_order", "flash_synchronous",
                                         "flash_in_order_synchronous"),
                         [](const auto& storage) {
                           std::string name = storage.param;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace cutpoint::calls
