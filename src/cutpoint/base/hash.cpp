#include "cutpoint/base/hash.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace cutpoint {

std::uint64_t hash_bytes(ByteView bytes, std::uint64_t seed) {
  return XXH64(bytes.data(), bytes.size(), seed);
}

std::uint64_t hash_text(std::string_view text, std::uint64_t seed) {
  return XXH64(text.data(), text.size(), seed);
}

}  // namespace cutpoint
