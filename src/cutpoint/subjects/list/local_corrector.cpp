#include <fmt/core.h>

#include "cutpoint/core/errors.hpp"
#include "cutpoint/subjects/list/correctors.hpp"
#include "cutpoint/subjects/list/vote.hpp"

namespace cutpoint::list {
namespace {

/// The node with k votes, or null. Of the headers only the last may stand, since no other can come
/// next. In a ring shorter than 2k, one wrong pointer in another could vote for it twice, and tie.
RecordId elect(const UniformList& list, const Vote& vote, RecordId last_header) {
  const std::uint32_t k = list.design().headers();
  for (std::uint32_t index = 0; index < k; ++index) {
    const RecordId candidate = vote.constructive(index);
    if (candidate != last_header && !list.may_be_data(candidate)) {
      continue;
    }
    std::uint32_t votes = 1 + vote.diagnostic_votes(candidate);
    // Any earlier vote for this candidate has had its turn, with a total no smaller.
    for (std::uint32_t later = index + 1; votes < k && later < k; ++later) {
      votes += vote.constructive(later) == candidate ? 1U : 0U;
    }
    if (votes >= k) {
      return candidate;
    }
  }
  return kNullRecord;
}

}  // namespace

const Ring& vote_for_ring(const UniformList& list) {
  Ring& ring = list.start_ring(Direction::backward);
  const Vote vote(list, ring);
  const RecordId last_header = ring[0];
  for (RecordId next = 0; (next = elect(list, vote, last_header)) != last_header;) {
    if (next == kNullRecord || !ring.push_new(next)) {
      throw Unrecoverable(fmt::format("no new node has {} votes to come before node {}",
                                      list.design().headers(), ring[ring.size() - 1]));
    }
  }
  ring.close();
  return ring;
}

}  // namespace cutpoint::list
