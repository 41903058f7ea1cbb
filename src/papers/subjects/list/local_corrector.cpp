#include <fmt/core.h>

#include "cutpoint/api/errors.hpp"
#include "papers/subjects/list/correctors.hpp"
#include "papers/subjects/list/vote.hpp"

namespace cutpoint::list {
namespace {

struct Winner {
  RecordId node = kNullRecord;
  const Word* record = nullptr;
};

/// The node with k votes, if any. Of the headers only the last may stand, since no other can come
/// next. In a ring shorter than 2k, one wrong pointer in another could vote for it twice, and tie.
template <class Records, class K>
Winner elect(Records& scan, const Placement& placement, const Ring& ring, K k) {
  const Vote vote(scan, placement, ring, k);
  const auto stand = [&](std::size_t index) -> Winner {
    const RecordId candidate = vote.constructive(index);
    if (!scan.has(candidate) || candidate - placement.first_header < k - 1) {
      return {};
    }
    const Word* record = scan.read(candidate).data();
    std::size_t votes = 1 + vote.diagnostic_votes(record);
    // Any earlier vote for this candidate has had its turn, with a total no smaller.
    for (std::size_t later = index + 1; votes < k && later < k; ++later) {
      votes += vote.constructive(later) == candidate ? 1U : 0U;
    }
    return votes >= k ? Winner{candidate, record} : Winner{};
  };
  Winner winner = stand(0);
  for (std::size_t index = 1; winner.record == nullptr && index < k; ++index) {
    winner = stand(index);
  }
  return winner;
}

template <class K>
[[gnu::flatten, gnu::noinline]] bool reaches_last_header(const UniformList& list, Ring& ring, K k) {
  return list.file().scan([&ring, k, placement = list.placement()](auto& scan) {
    const RecordId last_header = ring[0];
    Winner next;
    do {
      next = elect(scan, placement, ring, k);
    } while (next.record != nullptr && next.node != last_header &&
             ring.push_new(next.node, next.record));
    return next.node == last_header;
  });
}

}  // namespace

const Ring& vote_for_ring(const UniformList& list) {
  Ring& ring = list.start_ring(Direction::backward);
  if (!with_known(list.design().headers(),
                  [&](auto k) { return reaches_last_header(list, ring, k); })) {
    throw Unrecoverable(fmt::format("no new node has {} votes to come before node {}",
                                    list.design().headers(), ring[ring.size() - 1]));
  }
  ring.close();
  return ring;
}

}  // namespace cutpoint::list
