#include "papers/subjects/list/uniform_list.hpp"

#include <fmt/core.h>

#include <utility>

#include "cutpoint/api/errors.hpp"
#include "papers/subjects/list/correctors.hpp"
#include "papers/subjects/list/node_fields.hpp"

namespace cutpoint::list {
namespace {

/// Past this length a pointer is damaged only to nodes this near it, since all of them would take
/// memory by the square of the length.
constexpr std::size_t kMaxDamageTargets = 1024;

/// Writes the words that differ: one by one on main storage, and all at once on external storage.
class RecordWriter {
 public:
  RecordWriter(const RecordFile& file, RecordId record, std::span<const Word> present,
               std::vector<Word>& buffer)
      : file_(file),
        record_(record),
        present_(present),
        buffer_(buffer),
        gathers_(file.device().geometry().type == StorageType::external) {}

  bool gathers() const { return gathers_; }

  [[gnu::always_inline]] void set(std::size_t word, Word value) {
    if (present_[word] == value) {
      return;
    }
    if (gathers_) {
      gather(word, value);
    } else {
      file_.set(record_, static_cast<std::uint32_t>(word), value);
    }
  }

  void finish() const {
    if (gathered_) {
      file_.write(record_, buffer_);
    }
  }

 private:
  [[gnu::noinline]] void gather(std::size_t word, Word value) {
    if (!std::exchange(gathered_, true)) {
      buffer_.assign(present_.begin(), present_.end());
    }
    buffer_[word] = value;
  }

  const RecordFile& file_;
  RecordId record_;
  std::span<const Word> present_;
  std::vector<Word>& buffer_;
  bool gathers_;
  bool gathered_ = false;
};

[[gnu::noinline]] void rewrite_record(const UniformList& list, const RecordId* place,
                                      const Word* present) {
  const std::size_t first_word = list.placement().first_word;
  RecordWriter record(list.file(), *place, {present, list.file().shape().words},
                      list.design().workspace().record);
  record.set(first_word + kIdentifierField, list.placement().identifier);
  std::size_t word = first_word + kFirstPointerField;
  for (const int distance : list.design().pointers()) {
    record.set(word++, place[distance]);
  }
  record.finish();
}

/// Mends each node whose identifier or pointers are not what a closed ring says. The headers come
/// last, at their positions past the ring's size.
template <class Row, class Rest>
[[gnu::flatten, gnu::noinline]] void rewrite_nodes(const UniformList& list, const Ring& ring,
                                                   Row in_a_row, Rest others) {
  const RecordFile& file = list.file();
  const bool by_record = file.device().geometry().type == StorageType::external;
  const std::uint32_t first_word = list.placement().first_word;
  const Word identifier = list.placement().identifier;
  const int* distances = list.design().pointers().data();
  const RecordId* place = &ring[list.design().headers()];
  const Word* const* record = ring.records() + list.design().headers();
  for (const RecordId* end = place + ring.size(); place < end; ++place, ++record) {
    const Word* fields = *record + first_word;
    if (fields_match(fields, identifier, place, distances, in_a_row, others)) {
      continue;
    }
    if (by_record) {
      rewrite_record(list, place, *record);
      continue;
    }
    const auto mend = [&](std::size_t field, Word value) {
      if (fields[field] != value) {
        file.set(*place, first_word + static_cast<std::uint32_t>(field), value);
      }
    };
    mend(kIdentifierField, identifier);
    repeat(in_a_row,
           [&](std::size_t pointer) { mend(kFirstPointerField + pointer, place[pointer + 1]); });
    repeat(others, [&](std::size_t other) {
      mend(kFirstPointerField + in_a_row + other, place[distances[in_a_row + other]]);
    });
  }
}

}  // namespace

void UniformList::format(std::span<const RecordId> nodes) const {
  Ring& ring = start_ring(Direction::forward);
  for (const RecordId node : nodes) {
    ring.push(node, record(node));
  }
  ring.close();
  rewrite(ring);
}

Ring& UniformList::walk() const {
  const int distance = design_->pointers()[design_->guide()];
  const auto stride = static_cast<std::size_t>(std::abs(distance));
  const std::uint32_t guide = placement_.first_word + kFirstPointerField + design_->guide();
  const Word length = count();
  Ring& ring = start_ring(distance > 0 ? Direction::forward : Direction::backward);
  bool closes =
      length <= file_.shape().records && ring.follow(file_, stride, guide, length) == length;
  for (std::size_t header = 0; closes && header < stride; ++header) {
    closes = ring.records()[ring.size() - stride + header][guide] == ring[header];
  }
  if (!closes) {
    throw Unrecoverable(check().value_or("the list does not close"));
  }
  ring.close();
  return ring;
}

std::optional<RecordId> UniformList::find(Key key) const {
  const Ring& ring = walk();
  for (std::size_t position = design_->headers(); position < ring.size(); ++position) {
    if (ring.records()[position][placement_.key_word] == key) {
      return ring[position];
    }
  }
  return std::nullopt;
}

void UniformList::append_keys(std::vector<Key>& keys) const {
  const Ring& ring = walk();
  const std::span records(ring.records() + design_->headers(), ring.data_nodes().size());
  keys.resize(keys.size() + records.size());
  std::transform(records.begin(), records.end(), keys.end() - std::ssize(records),
                 [word = placement_.key_word](const Word* record) { return record[word]; });
}

void UniformList::link(RecordId node, Key key) const {
  Ring& ring = walk();
  std::size_t position = design_->headers();
  while (position < ring.size() && ring.records()[position][placement_.key_word] <= key) {
    ++position;
  }
  ring.insert(position, node, record(node));
  update(Update::insertion, ring, position, key);
}

void UniformList::unlink(RecordId node) const {
  const Ring& ring = walk();
  const std::span<const RecordId> data = ring.data_nodes();
  const auto found = std::find(data.begin(), data.end(), node);
  if (found == data.end()) {
    throw Unrecoverable(fmt::format("node {} is not in the list", node));
  }
  update(Update::deletion, ring,
         design_->headers() + static_cast<std::size_t>(found - data.begin()),
         file_.get(node, placement_.key_word));
}

void UniformList::update(Update kind, const Ring& longer, std::size_t position, Key key) const {
  const Plan& plan = design_->plan(file_.device().geometry().type);
  std::vector<Edit>& edits = design_->workspace().edits;
  for (std::size_t group = 0; group < plan.size(); ++group) {
    edits.clear();
    for (const Step& step : plan[kind == Update::insertion ? group : plan.size() - 1 - group]) {
      edits.push_back(edit_for(step, kind, longer, position, key));
    }
    if (kind == Update::deletion) {
      std::reverse(edits.begin(), edits.end());
    }
    write(edits);
    file_.sync();
  }
}

Edit UniformList::edit_for(const Step& step, Update kind, const Ring& longer, std::size_t position,
                           Key key) const {
  const bool linking = kind == Update::insertion;
  const RecordId* place = &longer[position];
  const std::uint32_t first = placement_.first_word;
  switch (step.field) {
    case Step::Field::key:
      return {*place, placement_.key_word, key};
    case Step::Field::identifier:
      return {*place, first + kIdentifierField, linking ? placement_.identifier : 0};
    case Step::Field::count:
      return {placement_.first_header, first + design_->count_field(),
              static_cast<Word>(longer.data_nodes().size() - (linking ? 0 : 1))};
    case Step::Field::pointer:
      break;
  }
  const int distance = design_->pointers()[step.pointer];
  Edit edit{place[step.offset], first + kFirstPointerField + step.pointer, 0};
  if (linking) {
    edit.value = place[step.offset + distance];
  } else if (step.offset != 0) {
    edit.value = place[step.offset + distance + (distance > 0 ? 1 : -1)];
  }
  return edit;
}

/// On external storage a record takes all of its edits at the first of them.
void UniformList::write(std::span<const Edit> edits) const {
  for (const Edit& edit : edits) {
    RecordWriter record(file_, edit.record, file_.read(edit.record), design_->workspace().record);
    for (const Edit& other : record.gathers() ? edits : std::span(&edit, 1)) {
      if (other.record == edit.record) {
        record.set(other.word, other.value);
      }
    }
    record.finish();
  }
}

std::span<const RecordId> UniformList::correct() const {
  const Ring& ring =
      design_->corrector() == Corrector::local ? vote_for_ring(*this) : nearest_ring(*this);
  rewrite(ring);
  return ring.data_nodes();
}

void UniformList::rewrite(const Ring& ring) const {
  const auto length = static_cast<Word>(ring.data_nodes().size());
  with_pointer_counts(
      *design_, [&](auto in_a_row, auto others) { rewrite_nodes(*this, ring, in_a_row, others); });
  if (ring.records()[0][placement_.first_word + design_->count_field()] != length) {
    file_.set(placement_.first_header, placement_.first_word + design_->count_field(), length);
  }
  file_.sync();
}

void UniformList::for_each_field(const std::function<void(RecordId, std::uint32_t)>& visit) const {
  const Ring& ring = walk();
  for (std::size_t position = 0; position < ring.size(); ++position) {
    const std::uint32_t fields = position == 0 ? design_->words() : design_->count_field();
    for (std::uint32_t field = 0; field < fields; ++field) {
      visit(ring[position], placement_.first_word + field);
    }
  }
}

void UniformList::append_damage_sites(std::vector<DamageSite>& sites,
                                      std::optional<RecordId> free_node) const {
  const Ring& ring = walk();
  const auto offset_of = [&](RecordId node, std::uint32_t field) {
    return file_.shape().offset_of(node, placement_.first_word + field);
  };
  const auto add_node = [&](RecordId node, std::size_t position, bool in_instance) {
    const std::size_t reach = std::min(ring.size(), kMaxDamageTargets);
    const std::size_t start = reach == ring.size() ? 0 : position + ring.size() - reach / 2;
    std::vector<Word> targets;
    for (std::size_t index = 0; index < reach; ++index) {
      targets.push_back(ring[(start + index) % ring.size()]);
    }
    if (free_node) {
      targets.push_back(*free_node);
    }
    targets.insert(targets.end(), {kNullRecord, file_.shape().records});
    const Word identifier = in_instance ? placement_.identifier + 1 : placement_.identifier;
    sites.push_back({offset_of(node, kIdentifierField), {identifier}, in_instance});
    for (std::uint32_t field = kFirstPointerField; field < design_->count_field(); ++field) {
      sites.push_back({offset_of(node, field), targets, in_instance});
    }
  };

  DamageSite& counts = sites.emplace_back();
  counts.offset = offset_of(placement_.first_header, design_->count_field());
  for (Word length = 0; length <= ring.data_nodes().size() + 1; ++length) {
    counts.values.push_back(length);
  }
  counts.values.insert(counts.values.end(), {kMaxKey, ~Word{0}});
  for (std::size_t position = 0; position < ring.size(); ++position) {
    add_node(ring[position], position, true);
  }
  if (free_node) {
    add_node(*free_node, 0, false);
  }
}

}  // namespace cutpoint::list
