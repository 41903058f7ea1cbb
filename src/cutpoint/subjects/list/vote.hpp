#pragma once

#include "cutpoint/subjects/list/uniform_list.hpp"

namespace cutpoint::list {

/// One round of a k-spiral's vote for the node that comes next in a backward walk.
class Vote {
 public:
  /// `ring` holds the nodes passed so far.
  Vote(const UniformList& list, const Ring& ring)
      : list_(list), k_(list.design().headers()), last_k_(&ring[ring.size() - k_]) {}

  /// Constructive vote `index`, from 0 to k-1: a back pointer that overshoots the next node by
  /// `index` places, then the forward pointer of that length. It may be any value at all.
  RecordId constructive(std::uint32_t index) const {
    const RecordId landing = list_.fields(last_k_[index])[kFirstPointerField + k_ - 1];
    if (index == 0) {
      return landing;
    }
    return list_.file().has(landing) ? list_.fields(landing)[kFirstPointerField + index - 1]
                                     : kNullRecord;
  }

  /// How many of the candidate's forward pointers name the nodes just passed.
  std::uint32_t diagnostic_votes(RecordId candidate) const {
    const Word* forward = list_.fields(candidate) + kFirstPointerField;
    std::uint32_t votes = 0;
    for (std::uint32_t index = 0; index + 1 < k_; ++index) {
      votes += forward[index] == last_k_[k_ - 1 - index] ? 1U : 0U;
    }
    return votes;
  }

 private:
  const UniformList& list_;
  std::uint32_t k_;
  const RecordId* last_k_;  ///< oldest first
};

}  // namespace cutpoint::list
