#pragma once

#include "cutpoint/api/subject_factory.hpp"

namespace cutpoint::list {

/// The blank nodes of a list's file, which are all 0: there is no free list to damage. One word
/// outside the file counts the nodes that have ever been used, which keeps a sweep's cost apart
/// from the file's size. Whatever writes ends with a sync.
class ListNodePool {
 public:
  /// The nodes are the records from `first_node` on. `mark_offset` is that word's, in bytes.
  ListNodePool(const RecordFile& file, RecordId first_node, std::uint64_t mark_offset)
      : file_(file), first_node_(first_node), mark_offset_(mark_offset), search_from_(first_node) {}

  std::uint32_t capacity() const { return file_.shape().records - first_node_; }
  /// The node that `allocate` would give.
  std::optional<RecordId> next_free() const;

  /// The lowest free node, which the caller must fill before it releases another. Throws Refused.
  RecordId allocate();
  /// Zeroes a node that nothing points to any more.
  void release(RecordId node);

  /// Releases each node that is neither free nor in `live`, which names no node twice.
  void sweep(std::span<const RecordId> live);
  /// Reports a node that is in both `live` and the free space, or in neither.
  Finding check(std::span<const RecordId> live) const;

 private:
  /// One past the last node that has been used.
  RecordId used_end() const;
  /// Sweeps and checks also take in the node that is next to be used.
  RecordId watched_end() const;

  RecordFile file_;
  RecordId first_node_;
  std::uint64_t mark_offset_;
  RecordId search_from_;
};

}  // namespace cutpoint::list
