#pragma once

#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::trees {

/// The chained and threaded binary tree. A node with no right child points to its successor, and
/// one with no left child to the next such node. The header comes before the first node and after
/// the last: its left link starts the chain, and its right child is the root.
///
/// Every update is a series of steps that each make three changes, from one correct tree to
/// another. Whichever of them a crash leaves undone, the corrector has one change to make at most.
class CtTree : public structure::Structure {
 public:
  enum : std::uint32_t { kIdentifier, kLeft, kRight, kKey, kCount };

  explicit CtTree(Settings& settings);

  void format(const structure::Place& place) const override;
  RecordId find(const structure::Place& place, Key key) const override;
  void link(const structure::Place& place, structure::KeyedNode entry) const override;
  void unlink(const structure::Place& place, structure::KeyedNode entry) const override;

  Finding check(const structure::Place& place) const override;
  void correct(const structure::Place& place) const override;
  void list_entries(const structure::Place& place,
                    std::vector<structure::KeyedNode>& out) const override;
  void list_fields(const structure::Place& place,
                   std::vector<structure::Field>& out) const override;
};

}  // namespace cutpoint::trees
