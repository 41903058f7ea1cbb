// The theorems speak of any structure. These tests hold them against the search over every small
// shape of update, and the search against one that tries each order in turn.

#include <gtest/gtest.h>

#include <bit>

#include "papers/theory/theorems.hpp"

namespace cutpoint::theory {
namespace {

struct OldNode {
  int links;
  int others;
};

UpdateShape shape_of(int r, int c1, const std::vector<OldNode>& nodes) {
  UpdateShape shape{
      r, std::vector(static_cast<std::size_t>(c1), StructuralChange{0, ChangeKind::fresh})};
  int number = 0;
  for (const OldNode& node : nodes) {
    ++number;
    for (int change = 0; change < node.links + node.others; ++change) {
      shape.changes.push_back({number, change < node.links ? ChangeKind::link : ChangeKind::other});
    }
  }
  return shape;
}

std::string describe(const UpdateShape& shape) {
  std::string text = "r=" + std::to_string(shape.r);
  int node = -1;
  for (const StructuralChange& change : shape.changes) {
    text += change.node == node ? "" : " ";
    text += "flo"[static_cast<int>(change.kind)];
    node = change.node;
  }
  return text;
}

/// r up to 3, c1 up to 5, and 1 to 4 old nodes with up to 2 links and 3 other changes each. Like
/// nodes are taken in one order only.
void add_shapes(std::vector<UpdateShape>& shapes, std::vector<OldNode>& nodes, int least_kind) {
  for (int kind = least_kind; kind < 12 && nodes.size() < 4; ++kind) {
    nodes.push_back({kind / 4, kind % 4});
    for (int r = 0; r <= 3; ++r) {
      for (int c1 = 0; c1 <= 5; ++c1) {
        shapes.push_back(shape_of(r, c1, nodes));
      }
    }
    add_shapes(shapes, nodes, kind);
    nodes.pop_back();
  }
}

std::vector<UpdateShape> all_shapes() {
  std::vector<UpdateShape> shapes;
  std::vector<OldNode> nodes;
  add_shapes(shapes, nodes, 1);
  return shapes;
}

/// Tries every write from every set of changes, straight from the definition of a safe order.
class EveryOrder {
 public:
  EveryOrder(const UpdateShape& shape, WriteUnit unit)
      : r_(shape.r), unit_(unit), all_((1U << shape.changes.size()) - 1), seen_(all_ + 1) {
    for (std::size_t index = 0; index < shape.changes.size(); ++index) {
      const StructuralChange& change = shape.changes[index];
      nodes_.at(static_cast<std::size_t>(change.node)) |= 1U << index;
      links_ |= change.kind == ChangeKind::link ? 1U << index : 0;
    }
  }

  bool is_safe(unsigned done) const {
    const unsigned visible = (done & links_) != 0 ? done : done & ~nodes_[0];
    return std::popcount(visible) <= r_ || std::popcount(all_ & ~done) <= r_;
  }

  bool finishes_from(unsigned done) {
    if (done == all_) {
      return true;
    }
    if (seen_[done] != 0 || !is_safe(done)) {
      return false;
    }
    seen_[done] = 1;
    for (const unsigned node : nodes_) {
      const unsigned left = node & ~done;
      for (unsigned write = left; write != 0; write = (write - 1) & left) {
        if (allows(write, node) && finishes_from(done | write)) {
          return true;
        }
      }
    }
    return false;
  }

  bool accepts(const std::vector<Write>& writes) const {
    unsigned done = 0;
    for (const Write& write : writes) {
      unsigned changes = 0;
      for (const std::size_t change : write) {
        changes |= 1U << change;
      }
      done |= changes;
      if (!is_safe(done) || std::none_of(nodes_.begin(), nodes_.end(),
                                         [&](unsigned node) { return allows(changes, node); })) {
        return false;
      }
    }
    return done == all_;
  }

 private:
  bool allows(unsigned write, unsigned node) const {
    return (write & ~node) == 0 && (unit_ != WriteUnit::field || std::has_single_bit(write)) &&
           (unit_ != WriteUnit::whole_node || write == node);
  }

  int r_;
  WriteUnit unit_;
  unsigned all_;
  unsigned links_ = 0;
  std::array<unsigned, 5> nodes_{};  ///< the new node first
  std::vector<char> seen_;
};

TEST(Shapes, TheSearchAgreesWithTryingEveryOrder) {
  int safe = 0;
  int unsafe = 0;
  for (const UpdateShape& shape : all_shapes()) {
    if (shape.changes.size() > 9) {
      continue;
    }
    for (const WriteUnit unit :
         {WriteUnit::field, WriteUnit::part_of_node, WriteUnit::whole_node}) {
      EveryOrder every(shape, unit);
      const WriteOrder order = search_order(shape, unit);
      ASSERT_EQ(order.safe, every.finishes_from(0)) << describe(shape);
      ASSERT_EQ(order.safe, every.accepts(writes_of(shape, order, unit))) << describe(shape);
      ++(order.safe ? safe : unsafe);
    }
  }
  EXPECT_GT(safe, 1000);
  EXPECT_GT(unsafe, 1000);
}

TEST(Shapes, TheMainStorageTheoremHoldsForEveryShape) {
  const std::vector<UpdateShape> shapes = all_shapes();
  ASSERT_EQ(shapes.size(), 32736U);
  for (const UpdateShape& shape : shapes) {
    ASSERT_EQ(main_storage_condition(shape).holds(), search_order(shape, WriteUnit::field).safe)
        << describe(shape);
  }
}

// Every r-correctable structure meets both premises. With p <= r, r errors could hide a node. With
// c2 <= 2r, an image halfway through a deletion would be within r errors of two instances.
bool can_reach_new_node(const UpdateShape& shape) { return figures_of(shape).p > shape.r; }
bool keeps_instances_apart(const UpdateShape& shape) { return figures_of(shape).c2 > 2 * shape.r; }

void keep_smaller(const UpdateShape*& smallest, const UpdateShape& shape) {
  if (smallest == nullptr ||
      std::pair(shape.changes.size(), shape.r) < std::pair(smallest->changes.size(), smallest->r)) {
    smallest = &shape;
  }
}

TEST(Shapes, TheExternalStorageTheoremNeedsTwoPremisesForOnlyIf) {
  const UpdateShape* with_few_pointers = nullptr;
  const UpdateShape* with_few_changes = nullptr;
  const std::vector<UpdateShape> shapes = all_shapes();
  for (const UpdateShape& shape : shapes) {
    const bool safe = search_order(shape, WriteUnit::part_of_node).safe;
    if (safe == external_storage_condition(shape).holds()) {
      continue;
    }
    ASSERT_TRUE(safe) << "the if part fails for " << describe(shape);
    ASSERT_FALSE(can_reach_new_node(shape) && keeps_instances_apart(shape)) << describe(shape);
    if (can_reach_new_node(shape)) {
      keep_smaller(with_few_changes, shape);
    } else if (keeps_instances_apart(shape) && figures_of(shape).p > 0) {
      keep_smaller(with_few_pointers, shape);
    }
  }
  ASSERT_TRUE(with_few_pointers != nullptr && with_few_changes != nullptr);
  // f is a change in the new node, l a link to it and o any other; spaces part the nodes.
  EXPECT_EQ(describe(*with_few_pointers), "r=1 f o oo l");
  EXPECT_EQ(describe(*with_few_changes), "r=2 ff l l l l");
}

TEST(Shapes, CaseANeedsANewNodeThatChangesLessThanAnOldOne) {
  int in_main = 0;
  int in_external = 0;
  int only_case_a = 0;
  for (const UpdateShape& shape : all_shapes()) {
    if (!can_reach_new_node(shape) || !keeps_instances_apart(shape)) {
      continue;
    }
    const Figures figures = figures_of(shape);
    const bool main = main_storage_condition(shape).case_a.holds();
    ASSERT_EQ(main, figures.c1 == 0 && figures.c2 == 2 * shape.r + 1) << describe(shape);
    in_main += main ? 1 : 0;

    const Condition external = external_storage_condition(shape);
    if (external.case_a.holds()) {
      std::array<int, 5> changes{};
      for (const StructuralChange& change : shape.changes) {
        ++changes.at(static_cast<std::size_t>(change.node));
      }
      ASSERT_GT(*std::max_element(changes.begin(), changes.end()), figures.c1) << describe(shape);
      ++in_external;
      only_case_a += figures.c1 > 0 && !external.meets_case_b() ? 1 : 0;
    }
  }
  EXPECT_GT(in_main, 0);
  EXPECT_GT(in_external, 0);
  EXPECT_GT(only_case_a, 0);
}

}  // namespace
}  // namespace cutpoint::theory
