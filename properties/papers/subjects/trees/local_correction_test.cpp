#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <map>
#include <set>

#include "cutpoint/base/random.hpp"
#include "papers/subjects/b_tree/lb_editor.hpp"
#include "support/specimen.hpp"

namespace cutpoint::test {
namespace {

using trees::LbFormat;
using trees::NodeFormat;

/// Damages as many fields as it can while they stay apart: one in a record, two of the pointers to
/// a node, and one in the list of level headers. Returns how many.
std::size_t scatter_errors(Specimen& tree, Random& random) {
  std::vector<DamageSite> sites = tree.subject.damage_sites();
  random.shuffle(sites);
  const Layout layout = structure::StructureSubject::traits(tree.options).layout;
  std::set<RecordId> damaged;
  std::map<RecordId, int> wrong_pointers_to;
  bool list_damaged = false;
  for (const DamageSite& site : sites) {
    const WordPlace at = locate(layout, site.offset).value();
    const Word old = tree.simulator.peek(site.offset);
    const Word value = site.values[random.below(site.values.size())];
    if (!site.in_instance || value == old || damaged.contains(at.record)) {
      continue;
    }
    const bool in_list =
        tree.place.get(at.record, NodeFormat::kIdentifier) != tree.place.identifier &&
        at.word >= NodeFormat::kIdentifier && at.word <= NodeFormat::kCount;
    const bool is_link = layout[0].fields[at.word].role == FieldRole::pointer && old != kNullRecord;
    if (in_list ? std::exchange(list_damaged, true) : is_link && ++wrong_pointers_to[old] > 2) {
      continue;
    }
    damaged.insert(at.record);
    tree.simulator.poke(site.offset, value);
  }
  return damaged.size();
}

TEST(LocalCorrection, UndoesAnErrorInNearlyEveryRecord) {
  std::size_t most_errors = 0;
  EXPECT_TRUE(rc::check([&] {
    const int order = *rc::gen::resize(100, rc::gen::inRange(1, 4));
    const Key keys = *rc::gen::inRange<Key>(0, 200);
    Random random(*rc::gen::arbitrary<std::uint64_t>());
    Specimen tree(fmt::format(R"({{"type": "lb-tree", "order": {}, "capacity": 400}})", order));
    tree.insert(scattered_keys(keys));
    const std::vector<Word> sound = tree.image();
    most_errors = std::max(most_errors, scatter_errors(tree, random));
    RC_ASSERT(tree.subject.check().has_value());
    tree.subject.recover();
    RC_ASSERT(tree.image() == sound);
  }));
  EXPECT_GT(most_errors, 80U);
}

/// The leaves are [0] [1] [2 3], under one root.
class ThreeLeaves : public testing::Test {
 protected:
  ThreeLeaves() { tree_.insert(std::array<Key, 4>{0, 1, 2, 3}); }

  RecordId leaf(Key key) const { return tree_.options.structure->find(tree_.place, key); }
  void spoil(RecordId record, std::uint32_t word) { tree_.place.set(record, word, kNullRecord); }

  void expect_refusal() {
    const std::vector<Word> damaged = tree_.image();
    EXPECT_THROW(tree_.subject.recover(), Unrecoverable);
    EXPECT_EQ(tree_.image(), damaged);
  }

  Specimen tree_{R"({"type": "lb-tree", "order": 1})"};
};

TEST_F(ThreeLeaves, CannotFindANodeWhoseThreePointersAreWrong) {
  const RecordId root = tree_.place.get(leaf(0), LbFormat::kParent);
  spoil(leaf(0), LbFormat::kSecondNext);
  spoil(leaf(1), LbFormat::kNext);
  spoil(root, tree_.node_format().child(2));
  expect_refusal();
}

TEST_F(ThreeLeaves, DoesNotGuessAtTwoWrongKeysInANode) {
  const RecordId node = leaf(2);
  tree_.place.set(node, tree_.node_format().key(0), 5);
  tree_.place.set(node, tree_.node_format().key(1), 9);
  expect_refusal();
}

TEST_F(ThreeLeaves, DoesNotEmptyATreeWhoseLevelListLooksEmpty) {
  const RecordId list_header = tree_.place.first_header + 1;
  tree_.place.set(list_header, LbFormat::kNext, list_header);
  tree_.place.set(list_header, LbFormat::kPrevious, list_header);
  tree_.place.set(list_header, NodeFormat::kCount, 0);
  expect_refusal();
}

}  // namespace
}  // namespace cutpoint::test
