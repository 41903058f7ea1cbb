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
  /// True ends shrinking early, with the best case so far.
  std::function<bool()> interrupted{};
  FailurePolicy policy{};
  /// Shrinking ends here too. The causes share the time.
  std::chrono::steady_clock::time_point shrink_until = std::chrono::steady_clock::time_point::max();
  /// Asked of a search that was cut short. True says that it will go on, so that its failures need
  /// no shrinking yet.
  std::function<bool()> will_resume{};
};

/// Searches a spec up to the first failure that its policy does not go past, and minimizes one case
/// of each cause. The subject runs in child processes, with the one exception in
/// judge/executor_isolation.cpp.
/// Units already in `progress` are not run again, and new ones are added to it as they finish.
Result check(const Spec& spec, const CheckOptions& options, Progress& progress);
Result check(const Spec& spec, const CheckOptions& options = {});

/// Throws InputError if the reproducer names a place that its run does not have.
Result replay(const Reproducer& reproducer);
/// Checks a spec that was made from a reproducer, past every failure. The `saved` cause comes
/// first.
Result search_again(const Spec& spec, const Cause& saved, CheckOptions options = {});
/// The result of a reproducer whose case has ended in `violation`.
Result judge_replay(const Reproducer& reproducer, const std::optional<Violation>& violation);

}  // namespace cutpoint
