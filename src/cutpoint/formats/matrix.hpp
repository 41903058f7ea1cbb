#pragma once

#include "cutpoint/api/value.hpp"

namespace cutpoint {

inline constexpr std::size_t kMaxCombinations = 4096;

struct Combination {
  std::vector<std::pair<std::string, Value>> choices;  ///< by full path; none without a matrix
  Value spec;  ///< with the values in place, and without `matrix`

  /// Such as "pointers=[1,-1] storage=main".
  std::string label() const;
};

/// Throws InputError.
std::vector<Combination> expand_matrix(const Value& file);

}  // namespace cutpoint
