#pragma once

#include <functional>

#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/b_tree/node_format.hpp"

namespace cutpoint::trees {

/// A position in the tree, and the node that fills it.
struct Member {
  RecordId record = kNullRecord;
  Word level = 0;
  RecordId parent = kNullRecord;  ///< the header, for the root
  std::uint32_t slot = 0;         ///< among the parent's children
  Key low = 0;                    ///< its keys are from `low` up to, but not including, `high`
  Key high = kMaxKey + 1;
  bool is_root = false;
  std::uint32_t count = 0;
  std::size_t first_child = 0;  ///< in the outline
};

/// The nodes of a B-tree and their keys, a level at a time from the root. These settle the value of
/// every other field, so a detector and a corrector differ only in how they find the nodes.
class Outline {
 public:
  /// Names the node for the position at `index`, and copies its keys, vacant places too, into
  /// `keys`. It may look at the members before it. kNullRecord says that none is known.
  using Choose = std::function<RecordId(const Outline&, std::size_t index, std::span<Key> keys)>;

  explicit Outline(const NodeFormat& format) : format_(format) {}

  /// Says why, if the nodes chosen do not make a B-tree.
  Finding build(RecordId header, Word height, const Choose& choose);

  /// How many keys these are, or 0 unless they are in order, enough, and right for the position.
  std::uint32_t count_if_fit(const Member& position, std::span<const Key> keys) const;

  Word height() const { return members_.empty() ? 0 : members_.front().level + 1; }
  const std::vector<Member>& members() const { return members_; }
  std::span<const Member> level(Word level) const;
  std::span<const Key> keys(const Member& member) const;
  /// The record of a member's child, or kNullRecord past the last.
  RecordId child(const Member& member, std::uint32_t slot) const;
  Word total() const { return total_; }

 private:
  void add_children(std::size_t index);

  NodeFormat format_;
  std::vector<Member> members_;
  std::vector<Key> keys_;
  Word total_ = 0;
};

}  // namespace cutpoint::trees
