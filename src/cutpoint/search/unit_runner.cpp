#include "cutpoint/search/unit_runner.hpp"

#include <algorithm>

namespace cutpoint {

UnitRunner::UnitRunner(const Job& job, Isolation isolation)
    : job_(&job), config_(job.spec->rig), runner_(config_, isolation) {
  if (job.policy.needs_causes()) {
    finder_.emplace(config_, isolation.after_lives == Isolation::never().after_lives
                                 ? isolation
                                 : Isolation::always());
  }
}

UnitOutcome UnitRunner::run(std::uint64_t unit) {
  UnitOutcome outcome;
  runner_.stage().restart_count();
  heartbeat().beat();
  Explorer explorer(runner_, job_->spec->faults, job_->seed);
  if (finder_) {
    explorer.on_failure([&](const Failure& failure) { return goes_past(failure, unit, outcome); });
  }
  outcome.failure = job_->strategy->run_unit(unit, explorer);
  outcome.tally += explorer.take_tally();
  outcome.met_a_death =
      outcome.met_a_death || (outcome.failure && outcome.failure->violation.fatal);
  return outcome;
}

bool UnitRunner::goes_past(Failure failure, std::uint64_t unit, UnitOutcome& outcome) {
  if (failure.violation.kind == kInvalidTest) {
    return false;
  }
  const std::uint64_t deaths = finder_->deaths();
  add_counts(outcome.tally.reached, take_reached());
  Cause cause = finder_->cause_of(failure);
  take_reached();  // what the finder's runs reach is no part of the search
  outcome.met_a_death =
      outcome.met_a_death || failure.violation.fatal || finder_->deaths() > deaths;
  if (failure.violation.is(ViolationKind::hang) && !hangs_.contains(cause.name)) {
    if (config_.timeout < job_->spec->rig.timeout) {
      const std::optional<Violation> patient =
          Runner(job_->spec->rig, Isolation::always()).run(failure.scenario);
      if (!patient) {
        return true;  // it was only slow
      }
      failure.violation = *patient;
      cause = finder_->cause_of(failure);
    }
    hangs_.insert(cause.name);
    config_.timeout = short_timeout(job_->spec->rig);
  }
  if (!job_->policy.goes_past(cause)) {
    return false;
  }
  std::vector<Sighting>& seen = outcome.sightings;
  const auto same = std::find_if(seen.begin(), seen.end(), [&](const Sighting& sighting) {
    return sighting.cause.name == cause.name;
  });
  if (same == seen.end()) {
    seen.push_back({std::move(cause), std::move(failure), seen.size(), {{unit, 1}}});
  } else {
    ++same->counts[unit];
  }
  return true;
}

}  // namespace cutpoint
