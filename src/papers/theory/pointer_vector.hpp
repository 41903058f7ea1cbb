#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cutpoint::theory {

/// The distances of a uniform list's pointers: (1,-1) is the double-linked list.
using PointerVector = std::vector<int>;

inline constexpr int kMaxPointers = 16;
inline constexpr int kMaxDistance = 16;

/// Why no list can be built from the vector, or nothing.
std::optional<std::string> objection_to(const PointerVector& pointers);

/// The largest distance.
int header_count(const PointerVector& pointers);
/// The paper's A.
int total_distance(const PointerVector& pointers);
/// The paper's r: min(A/2, n-1).
int correctability(const PointerVector& pointers);

PointerVector modified_list(int k);  ///< (1,-k)
PointerVector spiral_list(int k);    ///< (1,...,k-1,-k)
PointerVector linked_list(int k);    ///< (1,...,k,-1,...,-k)

/// Such as "(1,-2)".
std::string describe(const PointerVector& pointers);

}  // namespace cutpoint::theory
