#pragma once

#include <functional>

#include "cutpoint/judge/result.hpp"

namespace cutpoint {

struct CheckOptions {
  std::uint64_t seed = 0;
  std::size_t jobs = 1;
  Shard shard{};
  bool shrink = true;
  /// Called many times a second with an estimate of the share that is done. False cuts the search
  /// short.
  std::function<bool(double done)> keep_going{};
  /// True ends shrinking early. Running out of time does not, so that reproducers do not depend on
  /// it.
  std::function<bool()> interrupted{};
};

/// Searches a spec, and minimizes its first failure. The subject runs in child processes, with the
/// one exception in core/stage_isolation.cpp.
/// Units already in `progress` are not run again, and new ones are added to it as they finish.
Result check(const Spec& spec, const CheckOptions& options, Progress& progress);
Result check(const Spec& spec, const CheckOptions& options = {});

/// Throws InputError if the reproducer names a place that its run does not have.
Result replay(const Reproducer& reproducer);
/// The result of a reproducer whose case has ended in `violation`.
Result judge_replay(const Reproducer& reproducer, const std::optional<Violation>& violation);

}  // namespace cutpoint
