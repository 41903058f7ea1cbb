#pragma once

#include <algorithm>
#include <set>

#include "papers/theory/pointer_vector.hpp"

/// The pointer vectors that the tests sweep.
namespace cutpoint::list {

using theory::PointerVector;

struct VectorBounds {
  std::size_t pointers = 0;  ///< exactly
  int max_distance = 0;
  int max_total = 0;  ///< of all the distances
  bool duplicates = true;
};

/// Each vector that begins with `start`, once, with its distances in increasing order.
inline void add_vectors(std::vector<PointerVector>& vectors, const VectorBounds& bounds,
                        PointerVector start = {}) {
  if (start.size() == bounds.pointers) {
    vectors.push_back(start);
    return;
  }
  const int least =
      start.empty() ? -bounds.max_distance : start.back() + (bounds.duplicates ? 0 : 1);
  start.push_back(0);
  for (int distance = least; distance <= bounds.max_distance; ++distance) {
    start.back() = distance;
    if (distance != 0 && theory::total_distance(start) <= bounds.max_total) {
      add_vectors(vectors, bounds, start);
    }
  }
}

/// All with up to 4 pointers and distances up to 4, and the three families to k = 6.
inline std::vector<PointerVector> swept_vectors() {
  std::vector<PointerVector> vectors;
  for (std::size_t pointers = 1; pointers <= 4; ++pointers) {
    add_vectors(vectors, {pointers, 4, 16});
  }
  for (int k = 1; k <= 6; ++k) {
    for (const auto family : {theory::modified_list, theory::spiral_list, theory::linked_list}) {
      if (k > 4 || family(k).size() > 4) {
        vectors.push_back(family(k));
      }
    }
  }
  return vectors;
}

using VectorSet = std::set<PointerVector>;

inline VectorSet sorted(const std::vector<PointerVector>& vectors) {
  VectorSet all;
  for (PointerVector pointers : vectors) {
    std::sort(pointers.begin(), pointers.end());
    all.insert(pointers);
  }
  return all;
}

inline VectorSet without_mirror_images(const VectorSet& vectors) {
  VectorSet kept;
  for (const PointerVector& pointers : vectors) {
    PointerVector mirror(pointers.size());
    std::transform(pointers.rbegin(), pointers.rend(), mirror.begin(), std::negate<>());
    kept.insert(std::max(pointers, mirror));
  }
  return kept;
}

}  // namespace cutpoint::list
