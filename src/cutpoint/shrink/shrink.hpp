#pragma once

#include "cutpoint/judge/executor.hpp"
#include "cutpoint/judge/scenario_edits.hpp"
#include "cutpoint/judge/spec.hpp"

namespace cutpoint {

/// In units of ExecutionLog::work, of which a small subject does some 200 million a second.
inline constexpr std::uint64_t kLeastShrinkBudget = 300'000'000;

/// Asked many times a second; true ends shrinking with the best so far.
using Interrupted = std::function<bool()>;

struct ShrinkOptions {
  bool isolated = false;    ///< each execution needs a fresh process
  std::uint32_t setup = 0;  ///< operations at the start that stay, and that no fault may strike
  Interrupted interrupted{};
};

/// The smallest failure with the same cause that the shrinker finds within its budget. The budget
/// is counted in work, not time, so the result is the same on every machine. `failure` is one that
/// `run` gives, and so is the result. The subject runs in child processes only.
Failure shrink_with(const TestConfig& config, const Failure& failure, const ShrinkOptions& options);
Failure shrink(const TestConfig& config, const Failure& failure, bool isolated = false,
               const Interrupted& interrupted = {});

/// The least faults that include those of the scenario.
Faults faults_of(const Scenario& scenario);

}  // namespace cutpoint
