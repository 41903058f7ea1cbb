#pragma once

#include "papers/subjects/b_tree/b_tree.hpp"

namespace cutpoint::trees {

/// The chained and threaded B-tree. The header and the leaves form a ring, the chain. Each leaf has
/// a thread to the branch whose key follows it, and the last leaf to the header. So every node can
/// be reached without any child pointer.
class CtbTree : public BTree {
 public:
  static constexpr std::uint32_t kChain = 2;
  static constexpr std::uint32_t kThread = 3;

  explicit CtbTree(Settings& settings);

  void format(const structure::Place& place) const override;
  RecordId find(const structure::Place& place, Key key) const override;
  /// Refuses before it writes anything if the nodes would not suffice.
  bool insert(const structure::Place& place, structure::NodePool& pool, Key key) const override;
  bool erase(const structure::Place& place, structure::NodePool& pool, Key key) const override;
  void correct(const structure::Place& place) const override;

 private:
  void add_links(const structure::Place& place, const Outline& outline, Values& out) const override;
  RecordId choose(const structure::Place& place, const Outline& outline, const Member& position,
                  std::span<Key> keys) const;
};

class CtbEditor : public Editor {
 public:
  using Editor::Editor;

 protected:
  void on_split(Node& left, Node& right) override;
  void on_merge(Node& left, const Node& right) override;
  void on_new_root(Node& header, Node& root, const TakeNode& take) override;
  void on_root_removed(Node& header, const Node& root) override;
  void on_branch_saved(const Node& branch, std::span<const RecordId> arrivals) override;
};

}  // namespace cutpoint::trees
