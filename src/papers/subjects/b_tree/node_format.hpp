#pragma once

#include "cutpoint/api/operation.hpp"
#include "cutpoint/storage/record_file.hpp"

namespace cutpoint::trees {

/// Fills the places of the keys that a node does not have, so that its count is redundant.
inline constexpr Key kVacant = ~Key{0};

/// The words that the two B-trees have in common. Leaves are at level 0 and hold all the keys; a
/// branch's key is the least that the child after it may hold. The header has the same shape: its
/// level is the tree's height, its count is of all keys, and its first child is the root.
struct NodeFormat {
  static constexpr std::uint32_t kLevel = 0;
  static constexpr std::uint32_t kIdentifier = 1;
  static constexpr std::uint32_t kCount = 4;

  std::uint32_t order = 0;  ///< the fewest keys in a node other than the root
  std::uint32_t first_key = 0;
  std::uint32_t words = 0;

  std::uint32_t most_keys() const { return 2 * order; }
  std::uint32_t key(std::size_t index) const {
    return first_key + static_cast<std::uint32_t>(index);
  }
  std::uint32_t child(std::size_t index) const { return key(most_keys() + index); }
  std::uint32_t after_children() const { return child(most_keys() + 1); }
};

}  // namespace cutpoint::trees
