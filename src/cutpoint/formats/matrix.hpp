#pragma once

#include "cutpoint/core/value.hpp"

namespace cutpoint {

inline constexpr std::size_t kMaxCombinations = 4096;

struct Combination {
  std::string label;  ///< such as "pointers=[1,-1] storage=main"; empty without a matrix
  Value spec;         ///< with the values in place, and without `matrix`
};

/// Throws InputError.
std::vector<Combination> expand_matrix(const Value& file);

}  // namespace cutpoint
