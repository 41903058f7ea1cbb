#pragma once

#include "cutpoint/judge/result.hpp"
#include "cutpoint/search/strategy.hpp"

namespace cutpoint {

struct Job {
  const Spec* spec = nullptr;
  const Strategy* strategy = nullptr;
  std::uint64_t seed = 0;
  Isolation isolation = Isolation::never();
  std::vector<std::uint64_t> units{};  ///< in increasing order
  FailurePolicy policy{};
};

/// The first unit that did not pass.
struct Stop {
  std::uint64_t unit = 0;
  std::optional<Failure> failure{};  ///< nothing if the unit killed its worker
  std::uint64_t lives_survived = 0;
  Ending ending{};
  Tally tally{};                      ///< up to the failure
  std::vector<Sighting> sightings{};  ///< the same
};

/// Runs the job's units in worker processes, adding each that passes to `progress`, until all
/// before the first that does not pass are done. `keep_going` is asked many times a second.
std::optional<Stop> run_in_workers(const Job& job, std::size_t workers, Progress& progress,
                                   const std::function<bool()>& keep_going);

}  // namespace cutpoint
