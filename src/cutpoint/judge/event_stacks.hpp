#pragma once

#include <map>
#include <set>

#include "cutpoint/judge/runner.hpp"

namespace cutpoint {

/// Ends a run from its observer, once that has seen what the run was made for.
struct SeenEnough {};

/// Runs a scenario for what the observer sees of it, until that has seen enough or the run departs
/// from the scenario.
void watch_run(Runner& runner, const Scenario& scenario, RunObserver& observer);

/// Runs the scenario again, as far as the last of these events of its trace, and gives the resolved
/// stacks in which the subject issued them. A stack costs as much as a hundred writes, so no others
/// are taken.
std::map<std::size_t, CallStack> stacks_of_events(Runner& runner, const Scenario& scenario,
                                                  const std::set<std::size_t>& events);

}  // namespace cutpoint
