#pragma once

#include <string_view>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint {

/// The same in every build, so it may go into file names.
std::uint64_t hash_bytes(ByteView bytes, std::uint64_t seed = 0);
std::uint64_t hash_text(std::string_view text, std::uint64_t seed = 0);

}  // namespace cutpoint
