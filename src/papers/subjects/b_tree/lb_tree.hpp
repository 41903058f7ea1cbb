#pragma once

#include "papers/subjects/b_tree/b_tree.hpp"
#include "papers/subjects/b_tree/lb_editor.hpp"
#include "papers/subjects/list/uniform_list.hpp"

namespace cutpoint::trees {

/// The linked B-tree. Each level is a ring with a level header, and those headers are the nodes of
/// a double-linked list. Its corrector mends that list and then votes for one node after another,
/// so it needs errors to be apart, not to be few.
class LbTree : public BTree {
 public:
  explicit LbTree(Settings& settings);

  void format(const structure::Place& place) const override;
  RecordId find(const structure::Place& place, Key key) const override;
  bool insert(const structure::Place& place, structure::NodePool& pool, Key key) const override;
  bool erase(const structure::Place& place, structure::NodePool& pool, Key key) const override;

  Finding check(const structure::Place& place) const override;
  void correct(const structure::Place& place) const override;
  void list_fields(const structure::Place& place,
                   std::vector<structure::Field>& out) const override;

  /// Its header follows the tree's, and its keys are the levels.
  list::UniformList level_list(const structure::Place& place) const;

 protected:
  /// The second half of `correct`, which needs the list of level headers to be correct.
  void correct_levels(const structure::Place& place) const;

 private:
  std::uint64_t headers_of_a_level() const override { return 1; }
  void add_links(const structure::Place& place, const Outline& outline, Values& out) const override;
  void add_ring(RecordId level_header, std::span<const Member> nodes, Values& out) const;
  void require_no_node_lost(const structure::Place& place, const Outline& outline,
                            const Values& values) const;
  RecordId vote(const structure::Place& place, const Outline& outline, std::size_t index,
                RecordId level_header, std::span<Key> keys) const;
  /// Undoes one wrong key. False if more is wrong than one key or one difference.
  bool read_keys(const structure::Place& place, RecordId node, std::span<Key> keys) const;

  list::ListDesign levels_;
  bool recovery_point_;
};

}  // namespace cutpoint::trees
