#pragma once

#include "papers/theory/pointer_vector.hpp"

namespace cutpoint::theory {

/// Stands in `Neighbour::nodes` for a blank free node.
inline constexpr int kBlankNode = -1;

/// A correct instance that some changes make out of another.
struct Neighbour {
  int length = 0;          ///< the data nodes of the first instance, numbered from 0
  std::vector<int> nodes;  ///< those of the second, in order
  int changes = 0;
};

/// The two nearest instances, of which the first has at most `max_length` data nodes. The second
/// may drop, reorder and add any number. The list's detectability is one less than their distance.
Neighbour nearest_instances(const PointerVector& pointers, int max_length);

}  // namespace cutpoint::theory
