#pragma once

#include <cstring>

#include "papers/subjects/list/design.hpp"
#include "papers/subjects/list/unroll.hpp"

namespace cutpoint::list {

/// Calls `work` with the number of first pointers that are +1, +2 and so on, or with 0 for a list
/// that is no spiral, and with the number of the others. Either may be `Known`.
template <class Work>
auto with_pointer_counts(const ListDesign& design, Work work) {
  const std::size_t pointers = design.pointers().size();
  return design.is_spiral()
             ? with_known<1>(pointers - 1, [&](auto forward) { return work(forward, Known<1>{}); })
             : with_known(pointers, [&](auto all) { return work(Known<0>{}, all); });
}

/// Whether a node's identifier and pointers are those of `place` in a closed ring.
template <class Row, class Rest>
[[gnu::always_inline]] inline bool fields_match(const Word* fields, Word identifier,
                                                const RecordId* place, const int* distances,
                                                Row in_a_row, Rest others) {
  const Word* pointers = fields + kFirstPointerField;
  Word difference = fields[kIdentifierField] ^ identifier;
  repeat(others, [&](std::size_t other) {
    difference |= pointers[in_a_row + other] ^ place[distances[in_a_row + other]];
  });
  return difference == 0 && std::memcmp(pointers, place + 1, in_a_row * kWordSize) == 0;
}

}  // namespace cutpoint::list
