#pragma once

#include "cutpoint/base/random.hpp"
#include "fault_models/calls/calls.hpp"

namespace cutpoint::calls {

/// The synced files that generated calls start from.
inline const std::string kStartingFiles =
    "create f; write f 0 2500 a; mkdir d; create d/g; write d/g 0 8192 a";

/// Calls that all succeed after kStartingFiles, one to an element. A write covers at most two
/// blocks of 4,096 bytes.
std::vector<std::string> generate_file_calls(Random& random, std::size_t count);

/// For two blocks of four bytes, with units of two.
std::vector<std::string> generate_flash_calls(Random& random, std::size_t count);

/// How many seeds a test tries: `usual`, times CUTPOINT_TEST_SCALE if that is set.
std::uint64_t seeds(std::uint64_t usual);

/// The calls from `begin` up to `end` as one text.
std::string joined(const std::vector<std::string>& calls, std::size_t begin, std::size_t end);

}  // namespace cutpoint::calls
