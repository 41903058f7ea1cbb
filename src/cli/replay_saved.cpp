#include "cli/replay_saved.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cutpoint/formats/failure_format.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/process/cores.hpp"
#include "cutpoint/search/check.hpp"

namespace cutpoint::cli {
namespace {

/// A file that names no cause means any.
bool is_saved_cause(const Reproducer& reproducer, const FoundFailure& found) {
  const Cause& saved = reproducer.origin.cause;
  return saved.name.empty() || saved.resembles(found.origin.cause);
}

Result search_for_saved_cause(const Reproducer& reproducer) {
  Result search = search_again(spec_of(reproducer), reproducer.origin.cause,
                               {.jobs = available_cores(), .shrink = false});
  for (const FoundFailure& found : search.failures) {
    if (is_saved_cause(reproducer, found)) {
      Reproducer moved = reproducer;
      moved.the_case.scenario = found.failure.scenario;
      moved.origin.directory.reset();
      moved.origin.as_found.reset();
      Result result = judge_replay(moved, found.failure.violation);
      result.notes.emplace_back("the program's calls have changed, and a search found this again");
      return result;
    }
  }
  if (search.failures.empty()) {
    return search;
  }
  Result result = judge_replay(reproducer, std::nullopt);
  result.bounds = fmt::format("{}; only the cause {}", search.bounds, reproducer.origin.cause.name);
  result.tally = search.tally;
  for (const FoundFailure& other : search.failures) {
    result.notes.push_back(
        fmt::format("the script still fails in another way, which `replay --search` shows: {}",
                    other.origin.cause.name));
  }
  return result;
}

}  // namespace

Result replay_saved(const Reproducer& reproducer) {
  if (!reproducer.the_case.rig.target->traits().runs_programs) {
    return replay(reproducer);
  }
  try {
    Result result = replay(reproducer);
    if (result.failure && is_saved_cause(reproducer, result.failures.at(0))) {
      return result;
    }
  } catch (const InvalidScenario&) {
    // This recording has no such place.
  }
  return search_for_saved_cause(reproducer);
}

}  // namespace cutpoint::cli
