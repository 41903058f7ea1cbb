#include "papers/subjects/b_tree/lb_tree.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/reach.hpp"
#include "papers/recovery/recoverable_file.hpp"

namespace cutpoint::trees {
namespace {

using structure::Field;
using structure::NodePool;
using structure::Place;

/// Of a node's eight votes: three pointers to it, four of its own fields, and its keys.
constexpr int kMajority = 5;

const bool kLinkedRegistered = structure::register_structure<LbTree>("lb-tree");

}  // namespace

LbTree::LbTree(Settings& settings)
    : BTree(settings, {{"level", FieldRole::count},
                       {"identifier", FieldRole::identifier},
                       {"pointer +1", FieldRole::pointer},
                       {"pointer -1", FieldRole::pointer},
                       {"count", FieldRole::count},
                       {"pointer +2", FieldRole::pointer},
                       {"parent", FieldRole::pointer}}),
      levels_(theory::PointerVector{1, -1}),
      recovery_point_(settings.flag("recovery_point", true,
                                    "undo an insertion that finds the file full part-way")) {
  shape_.summary = "A linked B-tree: 2-detectable, and corrects many errors that are apart";
  shape_.headers = 1 + levels_.headers();
  for (std::uint32_t index = 0; index <= format_.most_keys(); ++index) {
    shape_.fields.push_back({fmt::format("difference {}", index), FieldRole::data});
  }
  format_.words = static_cast<std::uint32_t>(shape_.fields.size());
}

list::UniformList LbTree::level_list(const Place& place) const {
  return {levels_,
          place.file,
          {.first_header = place.first_header + 1,
           .first_word = place.first_word + NodeFormat::kIdentifier,
           .key_word = place.first_word + NodeFormat::kLevel,
           .identifier = place.identifier + 1}};
}

void LbTree::format(const Place& place) const {
  level_list(place).format();
  write(place, repairs(place, Outline(format_)));
}

RecordId LbTree::find(const Place& place, Key key) const {
  PlaceStore store(place, format_.words);
  return LbEditor(format_, store.tree()).find(key);
}

bool LbTree::insert(const Place& place, NodePool& pool, Key key) const {
  PlaceStore store(place, format_.words);
  std::vector<RecordId> taken;
  std::optional<LbEditor::LevelHeader> added;
  const auto insert_in = [&](RecordStore& file) {
    LbEditor editor(format_, store.tree_in(file));
    const bool inserted = editor.insert(key, [&] { return taken.emplace_back(pool.take()); });
    added = editor.take_changed_level();
    return inserted;
  };
  bool inserted = false;
  if (recovery_point_) {
    RecoveryPoints points;
    RecoverableFile file(points, store);
    const PointId point = points.establish().point;
    try {
      inserted = insert_in(file);
    } catch (...) {
      reach("insertion-undone");
      points.restore(point, AfterRestore::discard);
      for (const RecordId node : taken) {
        pool.release(node);
      }
      throw;
    }
    points.discard(point);
  } else {
    inserted = insert_in(store);
  }
  if (added) {
    level_list(place).link(added->record, added->level);
  }
  return inserted;
}

bool LbTree::erase(const Place& place, NodePool& pool, Key key) const {
  PlaceStore store(place, format_.words);
  LbEditor editor(format_, store.tree());
  std::vector<RecordId> freed;
  const bool erased = editor.erase(key, freed);
  if (const auto dropped = editor.take_changed_level()) {
    const std::span<const RecordId> headers = level_list(place).nodes();
    if (headers.empty() || headers.back() != dropped->record) {
      throw Unrecoverable("the root is not in the ring of the top level");
    }
    level_list(place).unlink(dropped->record);
    freed.push_back(dropped->record);
  }
  for (const RecordId node : freed) {
    pool.release(node);
  }
  return erased;
}

Finding LbTree::check(const Place& place) const {
  const list::UniformList levels = level_list(place);
  if (const Finding damage = levels.check()) {
    return "in the list of level headers, " + *damage;
  }
  if (const Word height = place.get(place.first_header, NodeFormat::kLevel);
      height != levels.count()) {
    return fmt::format("the height is {}, but {} levels have headers", height, levels.count());
  }
  return BTree::check(place);
}

void LbTree::correct(const Place& place) const {
  level_list(place).correct();
  correct_levels(place);
}

void LbTree::correct_levels(const Place& place) const {
  const std::span<const RecordId> headers = level_list(place).nodes();
  Outline outline(format_);
  if (const Finding failure = outline.build(
          place.first_header, static_cast<Word>(headers.size()),
          [&](const Outline& found, std::size_t index, std::span<Key> keys) {
            return vote(place, found, index, headers[found.members()[index].level], keys);
          })) {
    throw Unrecoverable("no node wins the vote: " + *failure);
  }
  const Values values = all_values(place, outline);
  require_no_node_lost(place, outline, values);
  write(place, values);
}

/// With no limit on its changes, the corrector could cut off sound nodes and their keys.
void LbTree::require_no_node_lost(const Place& place, const Outline& outline,
                                  const Values& values) const {
  if (outline.height() == 0 && place.get(place.first_header, NodeFormat::kCount) > 1 &&
      place.is_node(place.get(place.first_header, format_.child(0)))) {
    throw Unrecoverable("the tree has keys, but no level has a header");
  }
  // A split that stopped part-way leaves a node that only its neighbour names.
  for (const Value& next : values) {
    const RecordId named =
        next.word == LbFormat::kNext ? place.get(next.record, next.word) : next.value;
    if (named != next.value &&
        claims_level(place, named, place.get(next.record, NodeFormat::kLevel)) &&
        place.get(named, NodeFormat::kCount) > 0 &&
        std::none_of(outline.members().begin(), outline.members().end(),
                     [&](const Member& member) { return member.record == named; })) {
      throw Unrecoverable(fmt::format("node {} is in its level's ring, but has no parent", named));
    }
  }
}

RecordId LbTree::vote(const Place& place, const Outline& outline, std::size_t index,
                      RecordId level_header, std::span<Key> keys) const {
  const auto follow = [&](RecordId record, std::uint32_t pointer) {
    if (record == level_header) {
      return place.get(record, LbFormat::in_level_header(format_, pointer));
    }
    return place.is_node(record) ? place.get(record, pointer) : kNullRecord;
  };
  const Member& position = outline.members()[index];
  const auto behind = [&](std::size_t places) {
    return index >= places && outline.members()[index - places].level == position.level
               ? outline.members()[index - places].record
               : level_header;
  };
  const RecordId previous = behind(1);
  const RecordId before_that =
      previous == level_header ? follow(level_header, LbFormat::kPrevious) : behind(2);
  const std::array candidates{place.get(position.parent, format_.child(position.slot)),
                              follow(previous, LbFormat::kNext),
                              follow(before_that, LbFormat::kSecondNext)};
  RecordId winner = kNullRecord;
  std::ptrdiff_t most_votes = kMajority - 1;
  for (const RecordId node : candidates) {
    if (node == winner || !place.is_node(node) || !read_keys(place, node, keys) ||
        outline.count_if_fit(position, keys) == 0) {
      continue;
    }
    const bool has_rival = std::any_of(candidates.begin(), candidates.end(), [&](RecordId other) {
      return other != node && place.is_node(other);
    });
    const std::array<std::pair<std::uint32_t, Word>, 4> own{
        {{NodeFormat::kIdentifier, place.identifier},
         {NodeFormat::kLevel, position.level},
         {LbFormat::kParent, position.parent},
         {LbFormat::kPrevious, previous}}};
    std::ptrdiff_t votes = std::count(candidates.begin(), candidates.end(), node) + 1;  // its keys
    std::ptrdiff_t uncounted = std::ssize(own);
    // Counting stops once the outcome is certain, so that a search has less to branch on.
    for (const auto& [word, right] : own) {
      if (votes + uncounted-- <= most_votes || (votes > most_votes && !has_rival)) {
        break;
      }
      votes += place.get(node, word) == right ? 1 : 0;
    }
    if (votes > most_votes) {
      winner = node;
      most_votes = votes;
    }
  }
  return winner != kNullRecord && read_keys(place, winner, keys) ? winner : kNullRecord;
}

bool LbTree::read_keys(const Place& place, RecordId node, std::span<Key> keys) const {
  copy_keys(place, node, keys);
  const auto excess = [&](std::uint32_t index) {
    return LbFormat::difference(keys, index) - place.get(node, format_.after_children() + index);
  };
  std::size_t errors = 0;
  // An error in the last difference alone would change nothing, so it is read only after another.
  for (std::uint32_t index = 0; errors <= 1 && index < keys.size() + errors; ++index) {
    if (excess(index) != 0) {
      ++errors;
      if (index < keys.size() && excess(index) + excess(index + 1) == 0) {
        keys[index] -= excess(index);
      }
    }
  }
  return errors <= 1;
}

void LbTree::add_links(const Place& place, const Outline& outline, Values& out) const {
  for (const Member& node : outline.members()) {
    out.push_back({node.record, LbFormat::kParent, node.parent});
    const std::span<const Key> keys = outline.keys(node);
    for (std::uint32_t index = 0; index <= keys.size(); ++index) {
      if (index < keys.size()) {
        out.push_back({node.record, format_.key(index), keys[index]});
      }
      out.push_back(
          {node.record, format_.after_children() + index, LbFormat::difference(keys, index)});
    }
  }
  const std::span<const RecordId> headers = level_list(place).nodes();
  if (headers.size() != outline.height()) {
    throw Unrecoverable("the tree and its list of level headers differ in height");
  }
  for (Word level = 0; level < headers.size(); ++level) {
    out.push_back({headers[level], NodeFormat::kLevel, level});
    add_ring(headers[level], outline.level(level), out);
  }
}

void LbTree::add_ring(RecordId level_header, std::span<const Member> nodes, Values& out) const {
  const std::size_t size = nodes.size() + 1;
  const auto at = [&](std::size_t position) {
    position -= position < size ? 0 : size;
    return position == 0 ? level_header : nodes[position - 1].record;
  };
  for (std::size_t position = 0; position < size; ++position) {
    const auto add = [&](std::uint32_t pointer, std::size_t distance) {
      out.push_back({at(position),
                     position == 0 ? LbFormat::in_level_header(format_, pointer) : pointer,
                     at(position + distance)});
    };
    add(LbFormat::kNext, 1);
    add(LbFormat::kSecondNext, 2);
    add(LbFormat::kPrevious, size - 1);
  }
}

void LbTree::list_fields(const Place& place, std::vector<Field>& out) const {
  BTree::list_fields(place, out);
  level_list(place).for_each_field([&](RecordId record, std::uint32_t word) {
    out.push_back({record, word, shape_.fields[word - place.first_word].role});
  });
}

}  // namespace cutpoint::trees
