#pragma once

#include "cutpoint/subjects/list/uniform_list.hpp"

namespace cutpoint::list {

/// A k-spiral's vote for the node that comes next in a backward walk.
class Vote {
 public:
  /// `ring` holds the nodes passed so far, and may grow from one round to the next.
  Vote(const UniformList& list, const Ring& ring)
      : file_(list.file()),
        first_pointer_(list.placement().first_word + kFirstPointerField),
        k_(list.design().headers()),
        ring_(&ring) {}

  /// Constructive vote `index`, from 0 to k-1: a back pointer that overshoots the next node by
  /// `index` places, then the forward pointer of that length. It may be any value at all.
  [[gnu::always_inline]] RecordId constructive(std::uint32_t index) const {
    const RecordId landing = pointers((*ring_)[ring_->size() - k_ + index])[k_ - 1];
    if (index == 0) {
      return landing;
    }
    return file_.has(landing) ? pointers(landing)[index - 1] : kNullRecord;
  }

  /// How many of the candidate's forward pointers name the nodes just passed.
  std::uint32_t diagnostic_votes(RecordId candidate) const {
    const Word* forward = pointers(candidate);
    const RecordId* passed = &(*ring_)[ring_->size() - 1];
    std::uint32_t votes = 0;
    for (const Word pointer : std::span(forward, k_ - 1)) {
      votes += pointer == *passed-- ? 1U : 0U;
    }
    return votes;
  }

 private:
  const Word* pointers(RecordId node) const { return file_.read(node).data() + first_pointer_; }

  RecordFile file_;
  std::uint32_t first_pointer_;
  std::uint32_t k_;
  const Ring* ring_;
};

}  // namespace cutpoint::list
