#pragma once

#include <algorithm>

#include "cutpoint/api/models/log.hpp"

namespace cutpoint {

/// A log that drops its oldest records to make room. Its contents are the newest records, with no
/// gap.
struct RingLogModel : LogModel {
  /// How many of the newest records the subject promises to keep.
  std::size_t keeps = 1;

  bool agrees(const State& appended, const State& contents) const {
    return contents.size() >= std::min(keeps, appended.size()) &&
           contents.size() <= appended.size() &&
           std::equal(contents.rbegin(), contents.rend(), appended.rbegin());
  }

  /// Older records can be dropped, and so take no room.
  Occupancy occupancy(const State& log) const {
    const auto kept = static_cast<std::ptrdiff_t>(std::min(keeps, log.size()));
    return LogModel::occupancy(State(log.end() - kept, log.end()));
  }
};

}  // namespace cutpoint
