#include "papers/subjects/ct_tree/ct_tree.hpp"

#include <fmt/core.h>

#include "cutpoint/api/reach.hpp"

namespace cutpoint::trees {
namespace {

using structure::KeyedNode;
using structure::Place;

/// Where a key is, or where it would go.
struct Position {
  RecordId node = kNullRecord;
  RecordId parent = 0;
  std::uint32_t side = CtTree::kRight;  ///< the parent's link that leads here
  RecordId lower = 0;                   ///< the nearest ancestor that comes before it
  RecordId upper = 0;                   ///< the nearest one that comes after it
};

/// The links carry no tags. A left link is a child if it leads to a smaller key, and a right link
/// is one unless it leads to the nearest ancestor with a greater key.
class CtEditor {
 public:
  explicit CtEditor(const Place& place) : place_(place), header_(place.first_header) {}

  Position locate(Key key) const {
    Position at{.parent = header_, .lower = header_, .upper = header_};
    for (bool child = right(header_) != header_; child;) {
      const RecordId node = place_.get(at.parent, at.side);
      require_between(at.lower, node, at.upper);
      if (key == key_of(node)) {
        at.node = node;
        break;
      }
      at.parent = node;
      if (key < key_of(node)) {
        at.side = CtTree::kLeft;
        at.upper = node;
        child = has_left_child(node);
      } else {
        at.side = CtTree::kRight;
        at.lower = node;
        child = right(node) != at.upper;
      }
    }
    return at;
  }

  void insert(KeyedNode entry) const {
    const Position at = locate(entry.key);
    const RecordId chained = last_chained(at.lower);
    // A new left child takes its parent's place in the chain.
    const RecordId next = left(at.side == CtTree::kLeft ? at.parent : chained);
    reach(at.side == CtTree::kLeft ? "insert-left" : "insert-right");
    place_.write(entry.node, std::array{place_.identifier, next, at.upper, entry.key});
    place_.file.sync();
    place_.set(at.parent, at.side, entry.node);
    place_.set(chained, CtTree::kLeft, entry.node);
    place_.set(header_, CtTree::kCount, count() + 1);
  }

  void erase(Key key) const {
    Position at = locate(key);
    if (has_left_child(at.node) && right(at.node) != at.upper) {
      reach("delete-two-children");
      at = sink_below_successor(at);
    }
    if (has_left_child(at.node)) {
      reach("delete-left-child");
      const RecordId predecessor = predecessor_below(at.node);
      place_.set(at.parent, at.side, left(at.node));
      place_.set(predecessor, CtTree::kRight, at.upper);
    } else {
      erase_chained(at);
    }
    place_.set(header_, CtTree::kCount, count() - 1);
  }

 private:
  RecordId left(RecordId node) const { return place_.get(node, CtTree::kLeft); }
  RecordId right(RecordId node) const { return place_.get(node, CtTree::kRight); }
  Word count() const { return place_.get(header_, CtTree::kCount); }

  Key key_of(RecordId node) const {
    if (!place_.is_node(node) || place_.get(node, CtTree::kIdentifier) != place_.identifier) {
      throw Unrecoverable(fmt::format("a link names {}, which is not a node of the tree", node));
    }
    return place_.get(node, CtTree::kKey);
  }

  // Each step down narrows the range of keys, so no walk can go round in a circle.
  void require_between(RecordId lower, RecordId node, RecordId upper) const {
    const Key key = key_of(node);
    if ((lower != header_ && key <= key_of(lower)) || (upper != header_ && key >= key_of(upper))) {
      throw Unrecoverable(fmt::format("the key of node {} is out of order", node));
    }
  }

  bool has_left_child(RecordId node) const {
    return node != header_ && left(node) != header_ && key_of(left(node)) < key_of(node);
  }

  RecordId predecessor_below(RecordId node) const {
    RecordId last = left(node);
    for (; right(last) != node; last = right(last)) {
      require_between(last, right(last), node);
    }
    return last;
  }

  /// The last node of the chain that does not come after `node`.
  RecordId last_chained(RecordId node) const {
    while (has_left_child(node)) {
      node = predecessor_below(node);
    }
    return node;
  }

  void erase_chained(const Position& at) const {
    const RecordId chained = last_chained(at.lower);
    const bool is_leaf = right(at.node) == at.upper;
    if (is_leaf && at.side == CtTree::kLeft) {
      reach("delete-left-leaf");
      place_.set(at.parent, CtTree::kLeft, left(at.node));
      place_.set(chained, CtTree::kLeft, at.parent);
    } else {
      reach(is_leaf ? "delete-right-leaf" : "delete-right-child");
      place_.set(at.parent, at.side, right(at.node));
      place_.set(chained, CtTree::kLeft, left(at.node));
    }
  }

  /// Rotates the successor up until the node is its left child, and so has no right child. Moving
  /// the successor there at once would take more changes than a crash can be allowed to divide.
  Position sink_below_successor(const Position& at) const {
    std::vector<RecordId> spine{right(at.node)};
    require_between(at.node, spine.back(), at.upper);
    while (has_left_child(spine.back())) {
      spine.push_back(left(spine.back()));
    }
    const RecordId successor = spine.back();
    const RecordId chained = last_chained(at.node);
    for (std::size_t depth = spine.size() - 1; depth-- > 0;) {
      if (depth == 0) {
        place_.set(at.node, CtTree::kRight, successor);
      } else {
        place_.set(spine[depth - 1], CtTree::kLeft, successor);
      }
      hang_on_right(successor, spine[depth]);
      place_.file.sync();
    }
    place_.set(at.parent, at.side, successor);
    place_.set(chained, CtTree::kLeft, left(successor));
    place_.set(successor, CtTree::kLeft, at.node);
    place_.file.sync();
    return {at.node, successor, CtTree::kLeft, at.lower, successor};
  }

  /// Makes `parent` the right child of `child`, which is its left child and is in the chain.
  void hang_on_right(RecordId child, RecordId parent) const {
    if (right(child) == parent) {
      reach("rotate-into-chain");
      place_.set(parent, CtTree::kLeft, left(child));
      place_.set(child, CtTree::kLeft, parent);
    } else {
      reach("rotate-subtree");
      place_.set(parent, CtTree::kLeft, right(child));
      place_.set(child, CtTree::kRight, parent);
    }
  }

  const Place& place_;
  RecordId header_;
};

const bool kRegistered = structure::register_structure<CtTree>("ct-tree");

}  // namespace

CtTree::CtTree(Settings& /*settings*/) {
  shape_.summary = "A chained and threaded binary tree: 2-detectable, 1-correctable";
  shape_.fields = {{"identifier", FieldRole::identifier},
                   {"left", FieldRole::pointer},
                   {"right", FieldRole::pointer},
                   {"key", FieldRole::key},
                   {"count", FieldRole::count}};
}

void CtTree::format(const Place& place) const {
  const RecordId header = place.first_header;
  place.write(header, std::array{place.identifier, header, header, Word{0}, Word{0}});
}

RecordId CtTree::find(const Place& place, Key key) const {
  return CtEditor(place).locate(key).node;
}
void CtTree::link(const Place& place, KeyedNode entry) const { CtEditor(place).insert(entry); }
void CtTree::unlink(const Place& place, KeyedNode entry) const { CtEditor(place).erase(entry.key); }

}  // namespace cutpoint::trees
