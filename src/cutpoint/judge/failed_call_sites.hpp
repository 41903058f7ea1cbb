#pragma once

#include "cutpoint/judge/runner.hpp"

namespace cutpoint {

/// Where a call was made to fail. Most such calls leave no event in the trace.
struct FailedCallSite {
  FailedCall call{};
  std::size_t events_before = 0;    ///< the length of the trace at that moment
  CallStack stack{};                ///< resolved; empty if unknown
  std::uint32_t writes_before = 0;  ///< those of its operation
};

/// Runs the scenario, and gives those of its failed calls that do strike, in order.
std::vector<FailedCallSite> find_failed_calls(Runner& runner, const Scenario& scenario);

}  // namespace cutpoint
