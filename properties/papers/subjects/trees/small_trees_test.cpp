#include <gtest/gtest.h>

#include <map>
#include <set>

#include "cutpoint/judge/explorer.hpp"
#include "support/harness.hpp"
#include "support/specimen.hpp"

namespace cutpoint::test {
namespace {

using trees::NodeFormat;

std::string of_order_1(const char* type) {
  return fmt::format(R"({{"type": "{}", "order": 1, "capacity": 24}})", type);
}

/// The counts of the nodes, such as "(1(1)(2))" for two leaves.
std::string shape_below(const Specimen& tree, RecordId node) {
  if (node == kNullRecord) {
    return "";
  }
  const Word count = tree.place.get(node, NodeFormat::kCount);
  std::string text = "(" + std::to_string(count);
  for (Word slot = 0; slot <= count; ++slot) {
    text += shape_below(tree, tree.place.get(node, tree.node_format().child(slot)));
  }
  return text + ")";
}

/// A script for each shape of B-tree of order 1 with up to `most` keys, by its number of keys. From
/// each shape it tries deleting each key, and inserting one just after each.
std::multimap<Key, Updates> every_shape(Key most) {
  Specimen tree(of_order_1("ctb-tree"));
  const Memory::Mark empty = tree.simulator.memory().mark();
  std::multimap<Key, Updates> found;
  std::set<std::string> shapes;
  std::vector<Updates> queue{{{Kind::insert, 0}}};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Updates script = queue[next];
    tree.simulator.memory().roll_back(empty);
    structure::StructureSubject subject(tree.simulator.device(), tree.options);
    for (const Op& op : script) {
      subject.apply(op);
    }
    std::vector<Key> keys;
    subject.contents(keys);
    const RecordId root = tree.place.get(tree.place.first_header, tree.node_format().child(0));
    // Some shapes come only from deleting keys of a larger tree.
    if (keys.size() > most + 1 || !shapes.insert(shape_below(tree, root)).second) {
      continue;
    }
    if (keys.size() <= most) {
      found.emplace(keys.size(), script);
    }
    const Key gap = (Key{1} << 30U) >> script.size();
    for (const Key key : keys) {
      for (const Op& op : {Op{Kind::insert, key + gap}, Op{Kind::erase, key}}) {
        queue.emplace_back(script).push_back(op);
      }
    }
  }
  return found;
}

/// From the definition: a leaf has one or two keys, and a branch two or three children.
std::size_t shapes_with(Key keys, int level) {
  if (level == 0) {
    return keys == 1 || keys == 2 ? 1 : 0;
  }
  std::size_t count = 0;
  for (Key first = 1; first < keys; ++first) {
    std::size_t rest = shapes_with(keys - first, level - 1);
    for (Key second = 1; first + second < keys; ++second) {
      rest += shapes_with(second, level - 1) * shapes_with(keys - first - second, level - 1);
    }
    count += shapes_with(first, level - 1) * rest;
  }
  return count;
}

void expect_of_every_shape(const char* type, Key most, const char* property, int errors) {
  const std::multimap<Key, Updates> shapes = every_shape(most);
  for (Key keys = 1; keys <= most; ++keys) {
    EXPECT_EQ(shapes.count(keys),
              shapes_with(keys, 0) + shapes_with(keys, 1) + shapes_with(keys, 2))
        << keys << " keys";
  }
  const auto spec_for = [&](const Updates& script) {
    return spec_from(fmt::format(
        R"({{"subject": {}, "property": "{}", "faults": {{"errors": {}}}, "script": {}}})",
        of_order_1(type), property, errors, to_json(script)));
  };
  // In this process, since starting workers for each tree would take longer than checking it.
  for (const auto& shape : shapes) {
    const Spec spec = spec_for(shape.second);
    Runner runner(spec.rig, Isolation::never());
    Explorer explorer(runner, spec.faults);
    const std::optional<Failure> failure = explorer.exhaust(*spec.script, 0);
    ASSERT_FALSE(failure) << to_json(shape.second) << failure->violation.message;
    EXPECT_GT(explorer.take_tally().states, 10U);
  }
}

// Three levels begin at four keys.
TEST(SmallCtbTrees, CorrectAnyChange) { expect_of_every_shape("ctb-tree", 7, "correction", 1); }
TEST(SmallLbTrees, CorrectAnyChange) { expect_of_every_shape("lb-tree", 7, "correction", 1); }
TEST(SmallCtbTrees, DetectAnyTwoChanges) { expect_of_every_shape("ctb-tree", 5, "detection", 2); }
TEST(SmallLbTrees, DetectAnyTwoChanges) { expect_of_every_shape("lb-tree", 4, "detection", 2); }

}  // namespace
}  // namespace cutpoint::test
