#pragma once

#include "cutpoint/judge/case.hpp"

namespace cutpoint {

/// How many operations have begun when a crash falls here.
inline std::uint32_t steps_begun_at(const CrashPoint& moment) {
  return moment.in_format ? 0 : moment.step + 1;
}

/// Whether its first crash meets the writes of plain operations, as the search for an order does.
inline bool is_about_order(const Scenario& scenario) {
  return !scenario.crashes.empty() && !scenario.crashes[0].kill && !scenario.in_format &&
         scenario.failed_calls.empty();
}

/// Crashes and failed calls in the operations that go, go with them. Other faults keep their
/// places.
Scenario without_operations(Scenario scenario, std::uint32_t first, std::uint32_t count);

/// The scenario up to the end of its first `count` operations.
Scenario first_operations(Scenario scenario, std::uint32_t count);

}  // namespace cutpoint
