#pragma once

#include "papers/subjects/list/uniform_list.hpp"
#include "papers/subjects/list/unroll.hpp"

namespace cutpoint::list {

/// A k-spiral's vote for the node that comes next in a backward walk. `K` may be `Known`.
template <class Records, class K>
class Vote {
 public:
  /// `ring` holds the nodes passed so far, and stays as it is while the vote is used.
  Vote(Records& scan, const Placement& placement, const Ring& ring, K k)
      : scan_(&scan),
        last_node_(&ring[ring.size() - 1]),
        voters_(ring.records() + ring.size() - k),
        first_pointer_(std::size_t{placement.first_word} + kFirstPointerField),
        k_(k) {}

  /// Constructive vote `index`, from 0 to k-1: a back pointer that overshoots the next node by
  /// `index` places, then the forward pointer of that length. It may be any value at all.
  RecordId constructive(std::size_t index) const {
    const RecordId landing = (voters_[index] + first_pointer_)[k_ - 1];
    if (index == 0) {
      return landing;
    }
    return scan_->has(landing) ? (scan_->read(landing).data() + first_pointer_)[index - 1]
                               : kNullRecord;
  }

  /// How many of a candidate's forward pointers name the nodes just passed.
  std::size_t diagnostic_votes(const Word* record) const {
    const Word* pointers = record + first_pointer_;
    std::size_t votes = 0;
    repeat(k_, [&](std::size_t pointer) {
      votes += pointer + 1 < k_ && pointers[pointer] == *(last_node_ - pointer) ? 1U : 0U;
    });
    return votes;
  }

 private:
  Records* scan_;
  const RecordId* last_node_;
  const Word* const* voters_;  ///< the records of the last k nodes
  std::size_t first_pointer_;
  K k_;
};

}  // namespace cutpoint::list
