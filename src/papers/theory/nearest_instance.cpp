#include "papers/theory/nearest_instance.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace cutpoint::theory {
namespace {

/// Branch and bound over the second instance, one position at a time. A node goes by its position
/// in the first instance's ring, where the headers come first.
class NeighbourSearch {
 public:
  NeighbourSearch(const PointerVector& pointers, int length, Neighbour& best)
      : pointers_(pointers),
        headers_(header_count(pointers)),
        size_(headers_ + length),
        ring_(static_cast<std::size_t>(headers_)),
        best_(best) {
    std::iota(ring_.begin(), ring_.end(), 0);
  }

  void extend(int changes) {
    close(changes);
    for (int node = headers_; node < size_; ++node) {
      if (std::find(ring_.begin(), ring_.end(), node) == ring_.end()) {
        try_next(node, changes);
      }
    }
    try_next(kBlankNode, changes);
  }

 private:
  void try_next(int node, int changes) {
    changes += charge(node);
    if (changes < best_.changes) {
      ring_.push_back(node);
      extend(changes);
      ring_.pop_back();
    }
  }

  bool already_points(int from, int distance, int to) const {
    return from != kBlankNode && (from + distance + size_) % size_ == to;
  }

  /// The changes to the node's identifier, and to the pointers between it and those before it.
  int charge(int node) const {
    int changes = node == kBlankNode ? 1 : 0;
    for (const int distance : pointers_) {
      const int earlier = ring_.end()[-std::abs(distance)];
      const bool stays = distance > 0 ? already_points(earlier, distance, node)
                                      : already_points(node, distance, earlier);
      changes += stays ? 0 : 1;
    }
    return changes;
  }

  void close(int changes) {
    const std::size_t size = ring_.size();
    changes += static_cast<int>(size) == size_ ? 0 : 1;
    for (int header = 0; header < headers_ && changes < best_.changes; ++header) {
      changes += charge(header);
      ring_.push_back(header);
    }
    ring_.resize(size);
    if (changes > 0 && changes < best_.changes) {
      best_ = {size_ - headers_, {ring_.begin() + headers_, ring_.end()}, changes};
      for (int& node : best_.nodes) {
        node -= node == kBlankNode ? 0 : headers_;
      }
    }
  }

  const PointerVector& pointers_;
  int headers_;
  int size_;
  std::vector<int> ring_;
  Neighbour& best_;
};

}  // namespace

Neighbour nearest_instances(const PointerVector& pointers, int max_length) {
  Neighbour best{.nodes = {}, .changes = std::numeric_limits<int>::max()};
  for (int length = 0; length <= max_length; ++length) {
    NeighbourSearch(pointers, length, best).extend(0);
  }
  return best;
}

}  // namespace cutpoint::theory
