#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cutpoint/storage/memory.hpp"
#include "cutpoint/storage/trace.hpp"

namespace cutpoint {

/// One name on a disk. Two with one `file` are hard links.
struct TreeEntry {
  std::string path;
  SegmentId file = 0;
  FileType type = FileType::regular;
  std::uint32_t mode = 0;
  std::uint64_t size = 0;
  /// The start of the contents, or a symlink's target, until the disk is next written. The rest is
  /// zero.
  ByteView bytes{};
  std::span<const std::uint64_t> far_chunks{};  ///< see Memory

  /// Gives what lies from `begin` up to `end`, by pages of 4,096 bytes, less each one's trailing
  /// zeros. A hole costs nothing.
  void for_each_page(std::uint64_t begin, std::uint64_t end,
                     const std::function<void(std::uint64_t offset, ByteView page)>& visit) const;
  /// The same however many of the zeros are stored.
  std::uint64_t hash_contents(std::uint64_t begin, std::uint64_t end, std::uint64_t hash) const;
};

/// Every name that can be reached from the top, in order, each directory before what it holds.
using FileTree = std::vector<TreeEntry>;

FileTree read_tree(const Memory& memory);

/// Equal for trees that no program could tell apart.
std::uint64_t hash_tree(const FileTree& tree);

}  // namespace cutpoint
