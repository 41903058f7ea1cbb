#include <fmt/core.h>

#include <map>
#include <set>

#include "papers/subjects/ct_tree/ct_tree.hpp"

namespace cutpoint::trees {
namespace {

using structure::Field;
using structure::KeyedNode;
using structure::Place;

struct FieldRepair {
  RecordId record = kNullRecord;
  std::uint32_t word = 0;
  Word value = 0;
};

/// Goes through the tree in key order, as it would be after `trial`, and checks every field.
template <class Visit>
Finding walk(const Place& place, const FieldRepair& trial, const Visit& visit) {
  const auto get = [&](RecordId record, std::uint32_t word) {
    return record == trial.record && word == trial.word ? trial.value : place.get(record, word);
  };
  const RecordId header = place.first_header;
  if (get(header, CtTree::kIdentifier) != place.identifier) {
    return "the header has a foreign identifier";
  }
  std::vector<KeyedNode> ancestors{{kMaxKey + 1, header}};
  RecordId chained = get(header, CtTree::kLeft);
  Key least = 0;
  Word count = 0;
  for (RecordId last = header;; ++count) {
    RecordId node = get(last, CtTree::kRight);
    for (bool child = node != ancestors.back().node; child;) {
      if (!place.is_node(node) || get(node, CtTree::kIdentifier) != place.identifier) {
        return fmt::format("a link names {}, which is not a node of the tree", node);
      }
      const Key key = get(node, CtTree::kKey);
      if (key < least || key >= ancestors.back().key) {
        return fmt::format("node {} is out of order, or the chain passes it by", node);
      }
      ancestors.push_back({key, node});
      child = node != chained;
      node = get(node, CtTree::kLeft);
      chained = child ? chained : node;
    }
    const KeyedNode next = ancestors.back();
    if (next.node == header) {
      break;
    }
    ancestors.pop_back();
    visit(next);
    least = next.key + 1;
    last = next.node;
  }
  if (chained != header) {
    return "the chain does not end at the header";
  }
  if (const Word stored = get(header, CtTree::kCount); stored != count) {
    return fmt::format("the count is {}, but the tree has {} nodes", stored, count);
  }
  return std::nullopt;
}

Finding detect(const Place& place, const FieldRepair& trial = {}) {
  return walk(place, trial, [](KeyedNode) {});
}

/// All that the header leads to, over links of every kind. In a correct tree exactly two links name
/// each node and the header, and no one link is on both ways to it. So one wrong link loses no
/// node, and the few that are not named twice show which link it is and what it should name.
class Census {
 public:
  explicit Census(const Place& place) : place_(place) {
    times_named_[place.first_header] = 0;
    add_links_of(place.first_header);
    // The list grows as it is read.
    for (std::size_t next = 0; next < links_.size();) {
      const RecordId target = links_[next++].value;
      if (++times_named_[target] == 1 && is_identified(target)) {
        add_links_of(target);
      }
    }
  }

  /// Holds the change that makes the tree correct, if there is one.
  std::vector<FieldRepair> suspects() const {
    std::vector<FieldRepair> changes{
        {place_.first_header, CtTree::kIdentifier, place_.identifier},
        {place_.first_header, CtTree::kCount, static_cast<Word>(links_.size() / 2 - 1)}};
    std::set<RecordId> odd;
    std::set<RecordId> values;
    for (const auto& [record, times] : times_named_) {
      if (odd.size() > kMostOdd) {
        return {};
      }
      if (place_.is_node(record) && !is_identified(record)) {
        changes.push_back({record, CtTree::kIdentifier, place_.identifier});
      } else if (times == 2) {
        continue;
      }
      odd.insert(record);
      values.insert(record);
      // A node that is half linked hides the loss of a link from the nodes that it names.
      if (is_identified(record)) {
        values.insert({place_.get(record, CtTree::kLeft), place_.get(record, CtTree::kRight)});
      }
    }
    for (const FieldRepair& link : links_) {
      if (odd.contains(link.value)) {
        for (const RecordId value : values) {
          changes.push_back({link.record, link.word, value});
        }
      }
    }
    return changes;
  }

 private:
  /// Twice as many as one change can make. It keeps the work on a wreck linear.
  static constexpr std::size_t kMostOdd = 8;

  bool is_identified(RecordId record) const {
    return place_.is_node(record) && place_.get(record, CtTree::kIdentifier) == place_.identifier;
  }

  void add_links_of(RecordId record) {
    for (const std::uint32_t side : {CtTree::kLeft, CtTree::kRight}) {
      links_.push_back({record, side, place_.get(record, side)});
    }
  }

  const Place& place_;
  std::vector<FieldRepair> links_;
  std::map<RecordId, unsigned> times_named_;
};

}  // namespace

Finding CtTree::check(const Place& place) const { return detect(place); }

void CtTree::correct(const Place& place) const {
  const Finding damage = detect(place);
  if (!damage) {
    return;
  }
  for (const FieldRepair& change : Census(place).suspects()) {
    if (!detect(place, change)) {
      place.set(change.record, change.word, change.value);
      return;
    }
  }
  throw Unrecoverable("no correct tree within 1 change: " + *damage);
}

void CtTree::list_entries(const Place& place, std::vector<KeyedNode>& out) const {
  if (const Finding damage = walk(place, {}, [&](KeyedNode entry) { out.push_back(entry); })) {
    throw Unrecoverable(*damage);
  }
}

void CtTree::list_fields(const Place& place, std::vector<Field>& out) const {
  std::vector<KeyedNode> entries{{0, place.first_header}};
  list_entries(place, entries);
  out.push_back({place.first_header, place.first_word + kCount, FieldRole::count});
  for (const KeyedNode& entry : entries) {
    for (const std::uint32_t word : {kIdentifier, kLeft, kRight}) {
      out.push_back({entry.node, place.first_word + word, shape_.fields[word].role});
    }
  }
}

}  // namespace cutpoint::trees
