#pragma once

#include <functional>
#include <string>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint::campaign {

/// What libFuzzer calls. Where an input is made, an empty result leaves that to libFuzzer.
struct Callbacks {
  std::function<void(ByteView input)> test;
  /// `other`, if not empty, is a second input to cross with.
  std::function<Bytes(ByteView input, ByteView other, std::uint32_t seed)> mutate;
};

/// The parts of clang's runtime that a campaign needs. Only `<name>-fuzz` links them.
struct Fuzzer {
  /// Fuzzes until the process ends.
  void (*run)(std::vector<std::string> flags, const Callbacks& callbacks);
  /// A full sanitizer report takes a second to make, which is too slow for a shrinker.
  void (*set_brief_reports)(bool brief);
  /// Adds what this process has run to a profile in `folder`, for llvm-cov.
  bool (*write_profile)(const std::string& folder);
};

/// Null in a program without libFuzzer.
inline const Fuzzer* linked_fuzzer = nullptr;

}  // namespace cutpoint::campaign
