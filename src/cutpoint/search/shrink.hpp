#pragma once

#include "cutpoint/core/spec.hpp"
#include "cutpoint/core/stage.hpp"

namespace cutpoint {

/// Asked many times a second; true ends shrinking with the best so far.
using Interrupted = std::function<bool()>;

/// The smallest failure of the same kind that the shrinker finds within its budget. The budget is
/// counted in work, not time, so the result is the same on every machine. `failure` is one that
/// `run` gives, and so is the result. The subject runs in child processes only.
Failure shrink(const Rig& rig, const Failure& failure, bool isolated = false,
               const Interrupted& interrupted = {});

/// The least faults that include those of the scenario.
Faults faults_of(const Scenario& scenario);

}  // namespace cutpoint
