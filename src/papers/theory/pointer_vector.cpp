#include "papers/theory/pointer_vector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace cutpoint::theory {

std::optional<std::string> objection_to(const PointerVector& pointers) {
  if (pointers.empty()) {
    return "the vector is empty, and a list needs at least one pointer";
  }
  if (pointers.size() > kMaxPointers) {
    return fmt::format("{} pointers are past the limit of {}", pointers.size(), kMaxPointers);
  }
  for (const int distance : pointers) {
    if (distance == 0) {
      return "a distance of zero would make each node point to itself";
    }
    if (distance < -kMaxDistance || distance > kMaxDistance) {
      return fmt::format("the distance {} is past the limit of {} either way", distance,
                         kMaxDistance);
    }
  }
  return std::nullopt;
}

int header_count(const PointerVector& pointers) {
  return std::accumulate(pointers.begin(), pointers.end(), 0,
                         [](int most, int distance) { return std::max(most, std::abs(distance)); });
}

int total_distance(const PointerVector& pointers) {
  return std::accumulate(pointers.begin(), pointers.end(), 0,
                         [](int sum, int distance) { return sum + std::abs(distance); });
}

int correctability(const PointerVector& pointers) {
  return std::min(total_distance(pointers) / 2, static_cast<int>(pointers.size()) - 1);
}

PointerVector modified_list(int k) { return {1, -k}; }

PointerVector spiral_list(int k) {
  PointerVector pointers;
  for (int distance = 1; distance <= k; ++distance) {
    pointers.push_back(distance < k ? distance : -k);
  }
  return pointers;
}

PointerVector linked_list(int k) {
  PointerVector pointers;
  for (const int sign : {1, -1}) {
    for (int distance = 1; distance <= k; ++distance) {
      pointers.push_back(sign * distance);
    }
  }
  return pointers;
}

std::string describe(const PointerVector& pointers) {
  std::string text;
  for (const int distance : pointers) {
    text += (text.empty() ? "" : ",") + std::to_string(distance);
  }
  return "(" + text + ")";
}

}  // namespace cutpoint::theory
