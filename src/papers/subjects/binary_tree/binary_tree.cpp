#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cutpoint/api/reach.hpp"
#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::structure {
namespace {

enum : std::uint32_t { kIdentifier, kLeft, kRight, kKey };

/// The keys that a subtree may hold. Each step down narrows them, so no walk can go round a cycle.
struct Bounds {
  std::uint64_t low = 0;
  std::uint64_t end = std::uint64_t{kMaxKey} + 1;
};

/// A pointer field, and the keys that belong under it.
struct ChildSlot {
  RecordId record = 0;
  std::uint32_t word = 0;
  Bounds bounds{};
};

/// The header's left pointer is the root.
ChildSlot root_slot(const Place& place) { return {place.first_header, kLeft}; }

RecordId target(const Place& place, const ChildSlot& slot) {
  return place.get(slot.record, slot.word);
}

bool is_sound(const Place& place, const ChildSlot& slot) {
  const RecordId node = target(place, slot);
  if (!place.is_node(node)) {
    return node == kNullRecord;
  }
  const std::span<const Word> words = place.read(node);
  return words[kIdentifier] == place.identifier && words[kKey] >= slot.bounds.low &&
         words[kKey] < slot.bounds.end;
}

std::string describe_unsound(const ChildSlot& slot) {
  return fmt::format("the {} pointer of record {} leads to no node that belongs there",
                     slot.word == kLeft ? "left" : "right", slot.record);
}

/// The node under a slot, or kNullRecord.
RecordId follow(const Place& place, const ChildSlot& slot) {
  if (!is_sound(place, slot)) {
    throw Unrecoverable(describe_unsound(slot));
  }
  return target(place, slot);
}

/// One of the two slots of the node under `slot`.
ChildSlot below(const Place& place, const ChildSlot& slot, std::uint32_t side) {
  const RecordId node = target(place, slot);
  const std::uint64_t key = place.get(node, kKey);
  return {node, side,
          side == kLeft ? Bounds{slot.bounds.low, key} : Bounds{key + 1, slot.bounds.end}};
}

/// The slot that holds the key, or would.
ChildSlot descend(const Place& place, Key key) {
  ChildSlot slot = root_slot(place);
  for (RecordId node = follow(place, slot); node != kNullRecord; node = follow(place, slot)) {
    const Key here = place.get(node, kKey);
    if (here == key) {
      break;
    }
    slot = below(place, slot, key < here ? kLeft : kRight);
  }
  return slot;
}

/// Visits every node, and stops at the first pointer that is not sound. A tree may be as deep as it
/// is large, so this does not recurse.
template <class Visit>
Finding walk(const Place& place, Visit visit) {
  std::vector<ChildSlot> waiting{root_slot(place)};
  while (!waiting.empty()) {
    const ChildSlot slot = waiting.back();
    waiting.pop_back();
    if (!is_sound(place, slot)) {
      return describe_unsound(slot);
    }
    if (const RecordId node = target(place, slot); node != kNullRecord) {
      visit(node);
      waiting.push_back(below(place, slot, kRight));
      waiting.push_back(below(place, slot, kLeft));
    }
  }
  return std::nullopt;
}

void require_none(const Finding& damage) {
  if (damage) {
    throw Unrecoverable(*damage);
  }
}

using KeyedSpan = std::span<const KeyedNode>;

std::optional<std::size_t> position_of(const Place& place, RecordId node, KeyedSpan entries) {
  if (!place.is_node(node)) {
    return std::nullopt;
  }
  const KeyedNode entry{place.get(node, kKey), node};
  const auto found = std::lower_bound(entries.begin(), entries.end(), entry);
  if (found == entries.end() || *found != entry) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(found - entries.begin());
}

/// Whether the pointers from `root` down make a search tree of just these entries.
bool spans(const Place& place, RecordId root, KeyedSpan entries) {
  std::vector<std::pair<RecordId, KeyedSpan>> level{{root, entries}};
  // Breadth first, since a wrong root shows near the top.
  for (std::size_t next = 0; next < level.size(); ++next) {
    const auto [node, wanted] = level[next];
    if (const std::optional<std::size_t> at = position_of(place, node, wanted)) {
      level.emplace_back(place.get(node, kLeft), wanted.first(*at));
      level.emplace_back(place.get(node, kRight), wanted.subspan(*at + 1));
    } else if (node != kNullRecord || !wanted.empty()) {
      return false;
    }
  }
  return true;
}

/// Hangs the entries under the header. Whole subtrees are found and kept, so after one wrong
/// pointer the tree gets back the very shape that it had.
void regrow(const Place& place, KeyedSpan all) {
  std::vector<std::pair<ChildSlot, KeyedSpan>> waiting{{root_slot(place), all}};
  while (!waiting.empty()) {
    const ChildSlot slot = waiting.back().first;
    const KeyedSpan entries = waiting.back().second;
    waiting.pop_back();
    const auto whole = std::find_if(entries.begin(), entries.end(), [&](const KeyedNode& entry) {
      return spans(place, entry.node, entries);
    });
    if (entries.empty() || whole != entries.end()) {
      place.mend(slot.record, slot.word, entries.empty() ? kNullRecord : whole->node);
      continue;
    }
    const std::size_t at =
        position_of(place, target(place, slot), entries).value_or(entries.size() / 2);
    place.mend(slot.record, slot.word, entries[at].node);
    waiting.emplace_back(ChildSlot{entries[at].node, kLeft}, entries.first(at));
    waiting.emplace_back(ChildSlot{entries[at].node, kRight}, entries.subspan(at + 1));
  }
}

/// An unbalanced search tree with one path to each node and no count: the structure without
/// redundancy that the robust ones are measured against.
class BinaryTree final : public Structure {
 public:
  explicit BinaryTree(Settings& /*settings*/) {
    shape_ = {.summary = "A plain binary search tree, with no redundant pointers",
              .fields = {{"identifier", FieldRole::identifier},
                         {"left", FieldRole::pointer},
                         {"right", FieldRole::pointer},
                         {"key", FieldRole::key}}};
  }

  void format(const Place& place) const override {
    place.write(place.first_header, std::array{place.identifier, kNullRecord});
  }

  RecordId find(const Place& place, Key key) const override {
    return target(place, descend(place, key));
  }

  void link(const Place& place, KeyedNode entry) const override {
    const ChildSlot slot = descend(place, entry.key);
    place.write(entry.node, std::array{place.identifier, kNullRecord, kNullRecord, entry.key});
    place.file.sync();
    place.set(slot.record, slot.word, entry.node);
  }

  void unlink(const Place& place, KeyedNode entry) const override {
    const ChildSlot slot = descend(place, entry.key);
    if (target(place, slot) != entry.node) {
      throw Unrecoverable(fmt::format("node {} is not in the tree", entry.node));
    }
    const RecordId left = follow(place, below(place, slot, kLeft));
    const RecordId right = follow(place, below(place, slot, kRight));
    if (left == kNullRecord || right == kNullRecord) {
      place.set(slot.record, slot.word, left == kNullRecord ? right : left);
    } else {
      replace_by_successor(place, slot, left, right);
    }
  }

  Finding check(const Place& place) const override {
    if (place.get(place.first_header, kIdentifier) != place.identifier) {
      return fmt::format("header {} has the wrong identifier", place.first_header);
    }
    return walk(place, [](RecordId /*node*/) {});
  }

  void correct(const Place& place) const override { require_none(check(place)); }

  void refill(const Place& place, KeyedSpan entries) const override {
    place.mend(place.first_header, kIdentifier, place.identifier);
    for (const KeyedNode& entry : entries) {
      place.mend(entry.node, kKey, entry.key);
      place.mend(entry.node, kIdentifier, place.identifier);
    }
    place.file.sync();
    regrow(place, entries);
  }

  void list_entries(const Place& place, std::vector<KeyedNode>& out) const override {
    require_none(walk(place, [&](RecordId node) { out.push_back({place.get(node, kKey), node}); }));
  }

  void list_fields(const Place& place, std::vector<Field>& out) const override {
    const auto add = [&](RecordId record, std::uint32_t words) {
      for (std::uint32_t word = 0; word < words; ++word) {
        out.push_back({record, place.first_word + word, shape_.fields[word].role});
      }
    };
    add(place.first_header, kLeft + 1);
    require_none(walk(place, [&](RecordId node) { add(node, kRight + 1); }));
  }

 private:
  /// Moves the successor's node and not its key, since other parts of a compound point to it.
  static void replace_by_successor(const Place& place, const ChildSlot& slot, RecordId left,
                                   RecordId right) {
    ChildSlot leftmost = below(place, slot, kRight);
    while (follow(place, below(place, leftmost, kLeft)) != kNullRecord) {
      leftmost = below(place, leftmost, kLeft);
    }
    const RecordId successor = target(place, leftmost);
    if (successor == right) {
      reach("tree-near-successor");
      place.set(successor, kLeft, left);
    } else {
      reach("tree-far-successor");
      place.set(leftmost.record, kLeft, follow(place, below(place, leftmost, kRight)));
      place.write(successor, std::array{place.identifier, left, right});
    }
    place.set(slot.record, slot.word, successor);
  }
};

[[maybe_unused]] const bool kRegistered = register_structure<BinaryTree>("binary-tree");

}  // namespace
}  // namespace cutpoint::structure
