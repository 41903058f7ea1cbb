#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace cutpoint {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// What main storage writes atomically, and the size of a structural field.
using Word = std::uint32_t;
inline constexpr std::uint64_t kWordSize = sizeof(Word);

inline bool is_zero(ByteView bytes) {
  return bytes.empty() ||
         (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

/// The bytes of one plain object.
template <class T>
ByteView bytes_of(const T& object) {
  return {reinterpret_cast<const std::uint8_t*>(&object), sizeof object};
}

template <class T>
std::span<std::uint8_t> writable_bytes_of(T& object) {
  return {reinterpret_cast<std::uint8_t*>(&object), sizeof object};
}

}  // namespace cutpoint
