#pragma once

#include <functional>
#include <optional>

#include "papers/recovery/recovery_points.hpp"

namespace cutpoint {

/// Runs the primary and then each alternate, all from the same state, until `acceptable` passes
/// one, and returns its index. One that throws has failed. If none passes, the state is as it was.
/// `acceptable` is given the block's point, so that it can read prior values.
inline std::optional<std::size_t> run_recovery_block(
    RecoveryPoints& points, const std::vector<std::function<void()>>& alternatives,
    const std::function<bool(PointId)>& acceptable) {
  // An inclusive restore comes back here, and a disjoint one goes round the loop.
  const Established entry = points.establish();
  for (std::size_t index = entry.restore_count; index < alternatives.size(); ++index) {
    bool passed = false;
    try {
      alternatives[index]();
      passed = acceptable(entry.point);
    } catch (const std::exception&) {
      passed = false;
    }
    if (passed) {
      points.discard(entry.point);
      return index;
    }
    points.restore(entry.point, AfterRestore::keep);
  }
  points.discard(entry.point);
  return std::nullopt;
}

}  // namespace cutpoint
