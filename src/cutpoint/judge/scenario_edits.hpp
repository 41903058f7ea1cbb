#pragma once

#include "cutpoint/judge/case.hpp"

namespace cutpoint {

/// How many operations have begun when a crash falls here.
inline std::uint32_t steps_begun_at(const CrashPoint& moment) {
  return moment.in_format ? 0 : moment.step + 1;
}

/// Crashes and failed calls in the operations that go, go with them. Other faults keep their
/// places.
Scenario without_operations(Scenario scenario, std::uint32_t first, std::uint32_t count);

/// The scenario up to the end of its first `count` operations.
Scenario first_operations(Scenario scenario, std::uint32_t count);

}  // namespace cutpoint
