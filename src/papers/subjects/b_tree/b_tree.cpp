#include "papers/subjects/b_tree/b_tree.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cutpoint::trees {
namespace {

using structure::Field;
using structure::KeyedNode;
using structure::Place;

constexpr std::uint32_t kDefaultOrder = 2;
constexpr std::int64_t kMaxOrder = 500;

}  // namespace

void PlaceStore::load(RecordId record, std::span<Word> out) {
  std::copy_n(place_.read(record).begin(), out.size(), out.begin());
}

void PlaceStore::store(RecordId record, std::span<const Word> words) {
  if (place_.file.device().geometry().type == StorageType::external) {
    place_.write(record, words);
    return;
  }
  const std::span<const Word> present = place_.read(record);
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    if (present[word] != words[word]) {
      place_.set(record, word, words[word]);
    }
  }
}

BTree::BTree(Settings& settings, std::vector<FieldLayout> links) {
  format_.order = settings.integer("order", kDefaultOrder, {1, kMaxOrder},
                                   "a node holds from this many keys to twice as many");
  format_.first_key = static_cast<std::uint32_t>(links.size());
  format_.words = format_.after_children();
  shape_.one_key_per_node = false;
  shape_.fields = std::move(links);
  for (std::uint32_t index = 0; index < format_.most_keys(); ++index) {
    shape_.fields.push_back({fmt::format("key {}", index), FieldRole::key});
  }
  for (std::uint32_t index = 0; index <= format_.most_keys(); ++index) {
    shape_.fields.push_back({fmt::format("child {}", index), FieldRole::pointer});
  }
}

Finding BTree::check(const Place& place) const {
  Outline outline(format_);
  if (Finding damage = follow_children(place, outline)) {
    return damage;
  }
  const Values wrong = repairs(place, outline);
  if (wrong.empty()) {
    return std::nullopt;
  }
  const Value& first = wrong.front();
  return fmt::format("{} of record {} is {}, not {}", shape_.fields[first.word].name, first.record,
                     place.get(first.record, first.word), first.value);
}

void BTree::list_entries(const Place& place, std::vector<KeyedNode>& out) const {
  const Outline outline = outline_of(place);
  for (const Member& leaf : outline.level(0)) {
    for (const Key key : outline.keys(leaf).first(leaf.count)) {
      out.push_back({key, leaf.record});
    }
  }
}

void BTree::list_fields(const Place& place, std::vector<Field>& out) const {
  for (const Value& value : all_values(place, outline_of(place))) {
    Field field{value.record, place.first_word + value.word, shape_.fields[value.word].role};
    if (field.role == FieldRole::key || field.role == FieldRole::data) {
      field.more_values = {0, value.value - 1, value.value + 1, kVacant};
    } else if (value.word == NodeFormat::kCount) {
      field.more_values = {format_.most_keys(), format_.most_keys() + 1};
    }
    out.push_back(std::move(field));
  }
}

// Spreading the keys makes no more nodes below the roots, and no tree higher.
std::uint64_t BTree::most_nodes(std::uint64_t keys, std::uint64_t instances) const {
  std::uint64_t below_roots = 0;
  std::uint64_t levels = 1;
  for (std::uint64_t width = keys / format_.order; width > 1; width /= format_.order + 1) {
    below_roots += width;
    ++levels;
  }
  return below_roots + std::min(keys, instances) * (1 + levels * headers_of_a_level());
}

std::vector<structure::ShellReport> BTree::reports() const {
  return {{"fullness", "how full the nodes of each level are",
           [this](const Place& place) { return fullness(place); }}};
}

void BTree::add_header(const Place& place, const Outline& outline, Values& out) const {
  const RecordId header = place.first_header;
  out.insert(out.end(), {{header, NodeFormat::kIdentifier, place.identifier},
                         {header, NodeFormat::kLevel, outline.height()},
                         {header, NodeFormat::kCount, outline.total()},
                         {header, format_.child(0),
                          outline.height() == 0 ? kNullRecord : outline.members().front().record}});
}

BTree::Values BTree::repairs(const Place& place, const Outline& outline) const {
  Values values = all_values(place, outline);
  std::erase_if(values, [&](const Value& value) {
    return place.get(value.record, value.word) == value.value;
  });
  return values;
}

void BTree::write(const Place& place, const Values& values) {
  for (const Value& value : values) {
    place.mend(value.record, value.word, value.value);
  }
}

bool BTree::claims_level(const Place& place, RecordId record, Word level) {
  return place.is_node(record) && place.get(record, NodeFormat::kIdentifier) == place.identifier &&
         place.get(record, NodeFormat::kLevel) == level;
}

void BTree::copy_keys(const Place& place, RecordId record, std::span<Key> keys) const {
  for (std::size_t index = 0; index < keys.size(); ++index) {
    keys[index] = place.get(record, format_.key(index));
  }
}

Finding BTree::follow_children(const Place& place, Outline& outline) const {
  return outline.build(
      place.first_header, place.get(place.first_header, NodeFormat::kLevel),
      [this, &place](const Outline& found, std::size_t index, std::span<Key> keys) {
        const Member& position = found.members()[index];
        const RecordId child = place.get(position.parent, format_.child(position.slot));
        if (!claims_level(place, child, position.level)) {
          return kNullRecord;
        }
        copy_keys(place, child, keys);
        return child;
      });
}

Outline BTree::outline_of(const Place& place) const {
  Outline outline(format_);
  if (const Finding damage = follow_children(place, outline)) {
    throw Unrecoverable(*damage);
  }
  return outline;
}

BTree::Values BTree::all_values(const Place& place, const Outline& outline) const {
  Values values;
  values.reserve((outline.members().size() + 2) * format_.words);
  add_header(place, outline, values);
  for (const Member& node : outline.members()) {
    values.push_back({node.record, NodeFormat::kIdentifier, place.identifier});
    values.push_back({node.record, NodeFormat::kLevel, node.level});
    values.push_back({node.record, NodeFormat::kCount, node.count});
    for (std::uint32_t slot = 0; slot <= format_.most_keys(); ++slot) {
      values.push_back({node.record, format_.child(slot), outline.child(node, slot)});
    }
  }
  add_links(place, outline, values);
  return values;
}

std::string BTree::fullness(const Place& place) const {
  const Outline outline = outline_of(place);
  std::string table = "level  nodes   keys  filled  least   full\n";
  for (Word level = outline.height(); level-- > 0;) {
    std::size_t keys = 0;
    std::size_t least = 0;
    std::size_t full = 0;
    const std::span<const Member> nodes = outline.level(level);
    for (const Member& node : nodes) {
      keys += node.count;
      least += node.count == (node.is_root ? 1 : format_.order) ? 1U : 0U;
      full += node.count == format_.most_keys() ? 1U : 0U;
    }
    table += fmt::format("{:5} {:6} {:6} {:6}% {:6} {:6}\n", level, nodes.size(), keys,
                         100 * keys / (nodes.size() * format_.most_keys()), least, full);
  }
  return table;
}

}  // namespace cutpoint::trees
