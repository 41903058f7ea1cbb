#pragma once

#include <set>

#include "cutpoint/judge/cause_finder.hpp"
#include "cutpoint/search/workers.hpp"

namespace cutpoint {

/// What one unit showed.
struct UnitOutcome {
  Tally tally{};
  std::optional<Failure> failure{};  ///< at which it stopped
  std::vector<Sighting> sightings{};
  bool met_a_death = false;
};
CUTPOINT_WIRE_MEMBERS(UnitOutcome, tally, failure, sightings, met_a_death)

/// Runs a job's units in this process, and goes past the failures that its policy says to.
class UnitRunner {
 public:
  UnitRunner(const Job& job, Isolation isolation);

  UnitOutcome run(std::uint64_t unit);

 private:
  bool goes_past(Failure failure, std::uint64_t unit, UnitOutcome& outcome);

  const Job* job_;
  TestConfig config_;  ///< with a short timeout, once a hang has been seen
  Runner runner_;
  std::optional<CauseFinder> finder_;
  std::set<std::string> hangs_;  ///< causes that have been given the whole timeout
};

}  // namespace cutpoint
