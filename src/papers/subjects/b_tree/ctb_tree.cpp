#include "papers/subjects/b_tree/ctb_tree.hpp"

namespace cutpoint::trees {
namespace {

using structure::NodePool;
using structure::Place;

const bool kChainedRegistered = structure::register_structure<CtbTree>("ctb-tree");

}  // namespace

void CtbEditor::on_split(Node& left, Node& right) {
  if (left.is_leaf()) {
    left.words[CtbTree::kChain] = right.id;
  }
}

void CtbEditor::on_merge(Node& left, const Node& right) {
  left.words[CtbTree::kChain] = right.words[CtbTree::kChain];
  left.words[CtbTree::kThread] = right.words[CtbTree::kThread];
}

void CtbEditor::on_new_root(Node& header, Node& root, const TakeNode& /*take*/) {
  if (root.is_leaf()) {
    header.words[CtbTree::kChain] = root.id;
    root.words[CtbTree::kChain] = header.id;
    root.words[CtbTree::kThread] = header.id;
  }
}

void CtbEditor::on_root_removed(Node& header, const Node& root) {
  if (root.is_leaf()) {
    header.words[CtbTree::kChain] = header.id;
  }
}

void CtbEditor::on_branch_saved(const Node& branch, std::span<const RecordId> /*arrivals*/) {
  for (std::size_t slot = 0; slot < branch.keys.size(); ++slot) {
    std::span<const Word> last = fetch_node(branch.children[slot], branch.level() - 1);
    while (last[NodeFormat::kLevel] > 0) {
      last =
          fetch_node(last[format_.child(last[NodeFormat::kCount])], last[NodeFormat::kLevel] - 1);
    }
    amend(CtbTree::kThread, branch.id);
  }
}

CtbTree::CtbTree(Settings& settings)
    : BTree(settings, {{"level", FieldRole::count},
                       {"identifier", FieldRole::identifier},
                       {"chain", FieldRole::pointer},
                       {"thread", FieldRole::pointer},
                       {"count", FieldRole::count}}) {
  shape_.summary = "A chained and threaded B-tree: 2-detectable, 1-correctable";
}

void CtbTree::format(const Place& place) const { write(place, repairs(place, Outline(format_))); }

RecordId CtbTree::find(const Place& place, Key key) const {
  PlaceStore store(place, format_.words);
  return CtbEditor(format_, store.tree()).find(key);
}

bool CtbTree::insert(const Place& place, NodePool& pool, Key key) const {
  PlaceStore store(place, format_.words);
  CtbEditor editor(format_, store.tree());
  if (!pool.has_free(editor.growth_for(key))) {
    throw Refused("the file is full: too few nodes are free");
  }
  return editor.insert(key, [&] { return pool.take(); });
}

bool CtbTree::erase(const Place& place, NodePool& pool, Key key) const {
  PlaceStore store(place, format_.words);
  std::vector<RecordId> freed;
  const bool erased = CtbEditor(format_, store.tree()).erase(key, freed);
  for (const RecordId node : freed) {
    pool.release(node);
  }
  return erased;
}

void CtbTree::correct(const Place& place) const {
  const Finding damage = CtbTree::check(place);
  if (!damage) {
    return;
  }
  // If the header's height is the wrong field, the root's level is right, or there is no root.
  const RecordId root = place.get(place.first_header, format_.child(0));
  Outline outline(format_);
  for (const Word height : {place.get(place.first_header, NodeFormat::kLevel),
                            place.is_node(root) ? place.get(root, NodeFormat::kLevel) + 1 : 0}) {
    if (outline.build(place.first_header, height,
                      [&](const Outline& found, std::size_t index, std::span<Key> keys) {
                        return choose(place, found, found.members()[index], keys);
                      })) {
      continue;
    }
    if (const Values changes = repairs(place, outline); changes.size() == 1) {
      write(place, changes);
      return;
    }
  }
  throw Unrecoverable("no correct tree within 1 change: " + *damage);
}

/// Only one node of a level has keys that fit a position. If the child pointer does not name it,
/// the chain and its threads do; and if they do not, the damage is in the child itself.
RecordId CtbTree::choose(const Place& place, const Outline& outline, const Member& position,
                         std::span<Key> keys) const {
  const auto fits = [&](RecordId node) {
    if (!claims_level(place, node, position.level)) {
      return false;
    }
    copy_keys(place, node, keys);
    return outline.count_if_fit(position, keys) > 0;
  };
  const RecordId child = place.get(position.parent, format_.child(position.slot));
  if (fits(child)) {
    return child;
  }
  RecordId leaf = place.get(place.first_header, kChain);
  // The keys must rise, or a damaged chain could go round for ever.
  for (std::int64_t passed = -1;
       claims_level(place, leaf, 0) && place.get(leaf, format_.first_key) > passed;
       leaf = place.get(leaf, kChain)) {
    const RecordId candidate = position.level == 0 ? leaf : place.get(leaf, kThread);
    if (fits(candidate)) {
      return candidate;
    }
    passed = place.get(leaf, format_.first_key);
  }
  if (!place.is_node(child)) {
    return kNullRecord;
  }
  copy_keys(place, child, keys);
  return child;
}

void CtbTree::add_links(const Place& place, const Outline& outline, Values& out) const {
  const std::vector<Member>& members = outline.members();
  RecordId chained = place.first_header;
  for (const Member& node : members) {
    if (node.level == 0) {
      out.push_back({std::exchange(chained, node.record), kChain, node.record});
      continue;
    }
    out.push_back({node.record, kChain, kNullRecord});
    out.push_back({node.record, kThread, kNullRecord});
    for (std::uint32_t slot = 0; slot < node.count; ++slot) {
      const Member* last = &members[node.first_child + slot];
      while (last->level > 0) {
        last = &members[last->first_child + last->count];
      }
      out.push_back({last->record, kThread, node.record});
    }
  }
  out.push_back({chained, kChain, place.first_header});
  if (!members.empty()) {
    out.push_back({chained, kThread, place.first_header});
  }
}

}  // namespace cutpoint::trees
