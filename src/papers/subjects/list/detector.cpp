// The detector reads a word at a time, and stops at its first finding. A search therefore knows
// that no damage to the words after it could have changed the answer.

#include <fmt/core.h>

#include "papers/subjects/list/node_fields.hpp"
#include "papers/subjects/list/uniform_list.hpp"

namespace cutpoint::list {
namespace {

/// What is wrong, in numbers, so that the loops have no text to make.
struct Flaw {
  enum class Kind : std::uint8_t { none, count, break_off, open_end, identifier, pointer };

  Kind kind = Kind::none;
  RecordId node = 0;
  Word found = 0;
  Word expected = 0;
  int distance = 0;
};

[[gnu::cold]] std::string describe_flaw(const Flaw& flaw) {
  switch (flaw.kind) {
    case Flaw::Kind::count:
      return fmt::format("the count is {}, more than the file holds", flaw.found);
    case Flaw::Kind::break_off:
      return fmt::format("the list breaks off after {} of its {} nodes", flaw.found, flaw.expected);
    case Flaw::Kind::open_end:
      return fmt::format("the list does not return to its headers after its {} nodes", flaw.found);
    case Flaw::Kind::identifier:
      return fmt::format("node {} has the identifier {:#x}", flaw.node, flaw.found);
    case Flaw::Kind::none:
    case Flaw::Kind::pointer:
      break;
  }
  return fmt::format("pointer {:+} of node {} is {}, not {}", flaw.distance, flaw.node, flaw.found,
                     flaw.expected);
}

/// Follows the guide pointer, and leaves the nodes in `ring` in list order, with the first ones
/// again after the last. No node can come twice in a walk that ends at the right headers: the guide
/// pointer would lead from both of its places to the same ones.
template <class Records>
Flaw follow_guide(Records& scan, const UniformList& list, Word length, RecordId* ring) {
  const ListDesign& design = list.design();
  const int distance = design.pointers()[design.guide()];
  const auto stride = static_cast<std::size_t>(std::abs(distance));
  const std::uint32_t guide = list.placement().first_word + kFirstPointerField + design.guide();
  const RecordId first = list.placement().first_header;
  const std::uint32_t headers = design.headers();
  const std::size_t size = std::size_t{headers} + length;
  for (std::uint32_t header = 0; header < headers; ++header) {
    ring[header] = first + (distance > 0 ? header : headers - 1 - header);
  }
  for (std::size_t position = headers; position < size; ++position) {
    const RecordId node = scan.get(ring[position - stride], guide);
    if (!scan.has(node) || node - first < headers) {
      return {Flaw::Kind::break_off, node, static_cast<Word>(position - headers), length};
    }
    ring[position] = node;
  }
  for (std::size_t header = 0; header < stride; ++header) {
    if (scan.get(ring[size - stride + header], guide) != ring[header]) {
      return {.kind = Flaw::Kind::open_end, .found = length};
    }
  }
  if (distance < 0) {
    std::reverse(ring, ring + headers);
    std::reverse(ring + headers, ring + size);
  }
  for (std::size_t position = 0; position < 2 * std::size_t{headers}; ++position) {
    ring[size + position] = ring[position];
  }
  return {};
}

/// The first node, from `place` up to `end`, with a field that is not what the ring says. The first
/// `in_a_row` pointers are +1, +2 and so on, which makes them a copy of part of the ring.
template <class Row, class Rest>
[[gnu::flatten, gnu::noinline]] const RecordId* first_wrong_node(const UniformList& list,
                                                                 const RecordId* place,
                                                                 const RecordId* end, Row in_a_row,
                                                                 Rest others) {
  const int* distances = list.design().pointers().data();
  const Placement placement = list.placement();
  const auto is_right = [=]<class Records>(Records& scan, const RecordId* at) {
    if constexpr (std::is_same_v<Records, const RecordFile>) {
      const std::uint32_t first_pointer = placement.first_word + kFirstPointerField;
      bool right = scan.get(*at, placement.first_word + kIdentifierField) == placement.identifier;
      for (std::uint32_t pointer = 0; right && pointer < in_a_row + others; ++pointer) {
        right = scan.get(*at, first_pointer + pointer) == at[distances[pointer]];
      }
      return right;
    } else {
      // Nothing watches a plain scan, so it may compare a node's words all at once.
      return fields_match(scan.read(*at).data() + placement.first_word, placement.identifier, at,
                          distances, in_a_row, others);
    }
  };
  return list.file().scan([=](auto& scan) mutable {
    while (place < end && is_right(scan, place)) {
      ++place;
    }
    return place;
  });
}

[[gnu::cold]] Flaw first_wrong_field(const UniformList& list, const RecordId* place) {
  const auto field = [&](std::uint32_t index) {
    return list.file().get(*place, list.placement().first_word + index);
  };
  if (const Word identifier = field(kIdentifierField); identifier != list.placement().identifier) {
    return {Flaw::Kind::identifier, *place, identifier};
  }
  const std::span<const int> distances = list.design().pointers();
  std::uint32_t pointer = 0;
  while (field(kFirstPointerField + pointer) == place[distances[pointer]]) {
    ++pointer;
  }
  return {Flaw::Kind::pointer, *place, field(kFirstPointerField + pointer),
          place[distances[pointer]], distances[pointer]};
}

}  // namespace

Finding UniformList::check() const {
  const Word length =
      file_.get(placement_.first_header, placement_.first_word + design_->count_field());
  if (length > file_.shape().records) {
    return describe_flaw({.kind = Flaw::Kind::count, .found = length});
  }
  const std::size_t headers = design_->headers();
  std::vector<RecordId>& ring = design_->workspace().walked;
  ring.resize(std::max(ring.size(), length + 3 * headers));
  const Flaw flaw =
      file_.scan([&](auto& scan) { return follow_guide(scan, *this, length, ring.data()); });
  if (flaw.kind != Flaw::Kind::none) {
    return describe_flaw(flaw);
  }
  const RecordId* first = ring.data() + headers;
  const RecordId* end = first + length + headers;
  const RecordId* wrong = with_pointer_counts(*design_, [&](auto in_a_row, auto others) {
    return first_wrong_node(*this, first, end, in_a_row, others);
  });
  return wrong == end ? std::nullopt : Finding(describe_flaw(first_wrong_field(*this, wrong)));
}

}  // namespace cutpoint::list
