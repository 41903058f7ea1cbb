// The engine's images against those of the brute-force enumeration, on generated calls.

#include "fault_models/calls/brute_force.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "fault_models/calls/engine_images.hpp"
#include "fault_models/calls/generate.hpp"

namespace cutpoint::calls {
namespace {

struct FaultSet {
  BruteForceSpec spec;
  std::size_t calls;
  bool in_format = false;
};

const std::vector<FaultSet> kFaultSets{
    {{}, 6},
    {{.tear = true}, 6},
    {{.reorder = true}, 6},
    {{.reorder = true, .tear = true}, 5},
    {{.crashes = 2, .reorder = true}, 4},
    {{.crashes = 2, .reorder = true, .tear = true, .kills = true}, 3},
    {{.reorder = true, .restart = true}, 4},
    {{.reorder = true, .tear = true}, 2, true},
    {{.crashes = 2, .reorder = true, .kills = true, .restart = true}, 2, true},
    {{.tear = true, .garbage = true}, 4},
    {{.reorder = true, .tear = true, .garbage = true}, 3},
    {{.io_errors = 1}, 5},
    {{.reorder = true, .io_errors = 1}, 4},
    {{.crashes = 0, .io_errors = 2}, 5},
};

/// The runs of a description, such as {"a", 2500}.
std::vector<std::pair<std::string, int>> runs_of(const std::string& description) {
  std::vector<std::pair<std::string, int>> runs;
  std::istringstream words(description);
  for (std::string byte; std::getline(words >> std::ws, byte, '*') && !words.eof();) {
    words >> runs.emplace_back(byte, 0).second;
  }
  return runs;
}

/// No generated write is as short as the runs of garbage are.
Images with_garbage_alike(const Images& images) {
  Images alike;
  for (Image image : images) {
    for (auto& file : image) {
      std::string& description = file.second;
      std::string bytes;
      for (const auto& [byte, count] : runs_of(description)) {
        bytes.append(count, count < 4 || byte == "3F" ? '?' : byte == "0" ? '\0' : byte[0]);
      }
      if (description != kDirectory) {
        description = describe_file(bytes, description.ends_with("+x"));
      }
    }
    alike.insert(image);
  }
  return alike;
}

std::uint64_t flash_bits(const std::string& description) {
  std::uint64_t bits = 0;
  for (const auto& [byte, count] : runs_of(description)) {
    for (int index = 0; index < count; ++index) {
      bits =
          bits << 8U | (byte.size() == 1 && byte != "0" ? byte[0] : std::stoi(byte, nullptr, 16));
    }
  }
  return bits;
}

/// One pattern of garbage on flash changes bits that the engine draws, so any within range will do.
Images with_drawn_bits(const Images& expected, const Images& found) {
  Images exact;
  for (const Image& image : expected) {
    if (!image.contains("towards")) {
      exact.insert(image);
      continue;
    }
    const std::uint64_t from = flash_bits(image.at("flash"));
    const std::uint64_t fixed = ~(from ^ flash_bits(image.at("towards")));
    std::ranges::copy_if(found, std::inserter(exact, exact.end()), [&](const Image& other) {
      return ((flash_bits(other.at("flash")) ^ from) & fixed) == 0;
    });
  }
  return exact;
}

void compare(const FaultSet& set, const std::vector<std::string>& calls, bool plain) {
  const BruteForceSpec& faults = set.spec;
  const bool on_flash = faults.profile == "flash";
  const std::size_t split = calls.size() * 2 / 3;
  CallSpec spec{
      .operations = {joined(calls, 0, split), joined(calls, split, calls.size())},
      .storage = on_flash ? flash_storage(faults.in_order, faults.synchronous)
                          : disk_storage(faults.profile, faults.sector_size),
      .faults = fmt::format(R"({{"crashes": {}, "reorder": {}, "tear": {}, "kills": {},
          "in_format": {}, "restart": {}, "garbage": {}, "io_errors": {}, "max_pending": 24}})",
                            faults.crashes, faults.reorder, faults.tear, faults.kills,
                            set.in_format, faults.restart, faults.garbage, faults.io_errors),
      .plain = plain};
  if (set.in_format) {
    spec.format = on_flash ? "erase 0; sync; program 0 2 w"
                           : "mkdir d; create f; write f 0 2500 a; fsync f; create d/g";
  } else {
    spec.before = on_flash ? "program 0 2 w; program 4 4 w" : kStartingFiles;
  }
  Images expected = brute_force_images(faults, {spec.format, spec.before, spec.operations});
  Images found = engine_images(spec);
  if (faults.garbage && on_flash) {
    expected = with_drawn_bits(expected, found);
  } else if (faults.garbage) {
    expected = with_garbage_alike(expected);
    found = with_garbage_alike(found);
  }
  ASSERT_TRUE(found == expected) << describe_spec(spec) << "\nthe engine misses:\n"
                                 << difference(expected, found) << "the engine invents:\n"
                                 << difference(found, expected);
}

class BruteForce : public testing::TestWithParam<std::string> {};

TEST_P(BruteForce, GivesTheSameImagesAsTheEngineUnderEachFault) {
  const bool on_flash = GetParam().starts_with("flash");
  for (std::size_t index = 0; index < kFaultSets.size(); ++index) {
    FaultSet set = kFaultSets[index];
    set.spec.profile = on_flash ? "flash" : GetParam();
    set.spec.in_order = GetParam().find("in_order") != std::string::npos;
    set.spec.synchronous = GetParam().find("synchronous") != std::string::npos;
    set.spec.sector_size = 2048;
    for (std::uint64_t seed = 1; seed <= seeds(2); ++seed) {
      Random random(seed * kFaultSets.size() + index);
      const std::vector<std::string> calls =
          (on_flash ? generate_flash_calls : generate_file_calls)(random, set.calls);
      compare(set, calls, seed % 2 == 0);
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
