#pragma once

#include "cutpoint/subjects/list/uniform_list.hpp"
#include "cutpoint/subjects/list/unroll.hpp"

namespace cutpoint::list {

/// A k-spiral's vote for the node that comes next in a backward walk. `K` may be `Known`.
template <class K>
class Vote {
 public:
  /// `ring` holds the nodes passed so far, and may grow from one round to the next.
  Vote(const UniformList& list, const Ring& ring, K k)
      : list_(&list),
        ring_(&ring),
        first_pointer_(list.placement().first_word + kFirstPointerField),
        k_(k) {}

  /// Constructive vote `index`, from 0 to k-1: a back pointer that overshoots the next node by
  /// `index` places, then the forward pointer of that length. It may be any value at all.
  RecordId constructive(std::size_t index) const {
    const RecordId landing = ring_->records()[ring_->size() - k_ + index][first_pointer_ + k_ - 1];
    return index == 0 ? landing : follow(landing, index);
  }

  /// How many of a candidate's forward pointers name the nodes just passed.
  std::size_t diagnostic_votes(const Word* record) const {
    const RecordId* passed = &(*ring_)[ring_->size() - 1];
    std::size_t votes = 0;
    repeat(k_, [&](std::size_t distance) {
      votes += distance > 0 && record[first_pointer_ + distance - 1] == *(passed + 1 - distance)
                   ? 1U
                   : 0U;
    });
    return votes;
  }

 private:
  RecordId follow(RecordId node, std::size_t distance) const {
    return list_->file().has(node) ? list_->record(node)[first_pointer_ + distance - 1]
                                   : kNullRecord;
  }

  const UniformList* list_;
  const Ring* ring_;
  std::size_t first_pointer_;
  K k_;
};

}  // namespace cutpoint::list
