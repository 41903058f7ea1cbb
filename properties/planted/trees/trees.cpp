// Trees with one mistake each, which the properties claimed of the real ones must catch.

#include "papers/subjects/b_tree/ctb_tree.hpp"
#include "papers/subjects/b_tree/lb_tree.hpp"
#include "papers/subjects/ct_tree/ct_tree.hpp"

namespace cutpoint::trees {
namespace {

using structure::KeyedNode;
using structure::NodePool;
using structure::Place;

/// Unlinks the right child before a node with two, and links it again afterwards.
class CtTreeThatLiftsOutAChild : public CtTree {
 public:
  using CtTree::CtTree;

  void unlink(const Place& place, KeyedNode entry) const override {
    const RecordId left = place.get(entry.node, kLeft);
    const RecordId right = place.get(entry.node, kRight);
    if (!place.is_node(left) || !place.is_node(right) || place.get(left, kKey) > entry.key) {
      CtTree::unlink(place, entry);
      return;
    }
    const KeyedNode lifted{place.get(right, kKey), right};
    CtTree::unlink(place, lifted);
    CtTree::unlink(place, entry);
    link(place, lifted);
  }
};

/// Never frees a node, which its contents do not show.
class CtTreeThatLeaks : public CtTree {
 public:
  using CtTree::CtTree;

  bool erase(const Place& place, NodePool& /*pool*/, Key key) const override {
    const RecordId node = find(place, key);
    if (node != kNullRecord) {
      unlink(place, {key, node});
    }
    return node != kNullRecord;
  }
};

/// Its detector forgives whatever setting the count would mend.
class CtTreeThatDoesNotCount : public CtTree {
 public:
  using CtTree::CtTree;

  Finding check(const Place& place) const override {
    const Finding damage = CtTree::check(place);
    return damage && damage->starts_with("the count") ? std::nullopt : damage;
  }
};

/// When two leaves merge, the left one keeps its own thread.
class CtbTreeThatKeepsAThread : public CtbTree {
 public:
  using CtbTree::CtbTree;

  bool erase(const Place& place, NodePool& /*pool*/, Key key) const override {
    struct ForgetfulEditor : CtbEditor {
      using CtbEditor::CtbEditor;
      void on_merge(Node& left, const Node& right) override {
        const Word thread = left.words[kThread];
        CtbEditor::on_merge(left, right);
        left.words[kThread] = thread;
      }
    };
    PlaceStore store(place, format_.words);
    std::vector<RecordId> freed;
    return ForgetfulEditor(format_, store.tree()).erase(key, freed);
  }
};

/// Its detector checks the tree, but not the list of level headers.
class LbTreeThatChecksNoList : public LbTree {
 public:
  using LbTree::LbTree;

  Finding check(const Place& place) const override {
    const Finding damage = LbTree::check(place);
    return damage && damage->starts_with("in the list") ? std::nullopt : damage;
  }
};

/// Votes first, and corrects the list of level headers afterwards.
class LbTreeThatCorrectsTheListLast : public LbTree {
 public:
  using LbTree::LbTree;

  void correct(const Place& place) const override {
    correct_levels(place);
    level_list(place).correct();
  }
};

using structure::register_structure;

const bool kRegistered =
    register_structure<CtTreeThatLiftsOutAChild>("ct-tree-that-lifts-out-a-child") &&
    register_structure<CtTreeThatLeaks>("ct-tree-that-leaks") &&
    register_structure<CtTreeThatDoesNotCount>("ct-tree-that-does-not-count") &&
    register_structure<CtbTreeThatKeepsAThread>("ctb-tree-that-keeps-a-thread") &&
    register_structure<LbTreeThatChecksNoList>("lb-tree-that-checks-no-list") &&
    register_structure<LbTreeThatCorrectsTheListLast>("lb-tree-that-corrects-the-list-last");

}  // namespace
}  // namespace cutpoint::trees
