#include "cutpoint/shrink/shrinker.hpp"

#include <algorithm>
#include <tuple>

namespace cutpoint {

namespace {

/// The one ordering: every accepted change makes a scenario less by it.
auto rank(const Scenario& scenario) {
  std::size_t losses = 0;
  int extras = (scenario.in_format ? 1 : 0) + (scenario.restart ? 1 : 0);
  std::vector<CrashPoint> moments;
  for (const Crash& crash : scenario.crashes) {
    losses += crash.losses.size();
    extras += (crash.kill ? 1 : 0) + (crash.garbage != 0 ? 1 : 0);
    moments.push_back(crash.moment);
  }
  std::vector<std::uint64_t> offsets;
  for (const FieldDamage& change : scenario.damage) {
    offsets.push_back(change.offset);
  }
  const std::size_t faults = scenario.crashes.size() + scenario.failed_calls.size() +
                             scenario.damage.size() + scenario.corruptions.size();
  return std::make_tuple(scenario.script.size(), faults, losses, extras, std::cref(scenario.script),
                         moments, std::cref(scenario.failed_calls), offsets);
}

/// The operation of the first crash or failed call, or 0.
std::uint32_t first_struck_in(const Scenario& scenario) {
  std::optional<std::uint32_t> first;
  if (!scenario.crashes.empty()) {
    first = scenario.crashes[0].moment.step;
  }
  if (!scenario.failed_calls.empty()) {
    first = std::min(scenario.failed_calls[0].step, first.value_or(UINT32_MAX));
  }
  return first.value_or(0);
}

bool is_smaller(const Scenario& a, const Scenario& b) { return rank(a) < rank(b); }

}  // namespace

Shrinker::Shrinker(const TestConfig& config, ShrinkPredicate& predicate, Scenario start,
                   std::uint32_t setup)
    : config_(&config),
      predicate_(&predicate),
      best_(std::move(start)),
      setup_(std::min(setup, length())) {}

bool Shrinker::run(std::span<const ShrinkPass> passes) {
  bool helped = false;
  for (bool again = true; again && has_budget();) {
    const Scenario before = best_;
    for (const ShrinkPass& pass : passes) {
      pass.run(*this);
    }
    again = before != best_;
    helped = helped || again;
  }
  return helped;
}

bool Shrinker::attempt(const Scenario& candidate) {
  if (!has_budget() || !is_smaller(candidate, best_) ||
      !tried_.get(candidate, [&] { return predicate_->accepts(candidate); })) {
    return false;
  }
  best_ = candidate;
  return true;
}

bool Shrinker::attempt_script(const Scenario& candidate) {
  if (candidate == best_) {
    return false;
  }
  if (attempt(candidate)) {
    return true;
  }
  if (!refits_ || (best_.crashes.empty() && best_.failed_calls.empty() && !best_.has_damage())) {
    return false;
  }
  const bool anywhere = candidate.script.size() - setup_ <= kShortScript;
  return attempt_faults_in(candidate.script,
                           anywhere ? 0 : std::max(first_struck_in(candidate), 1U) - 1);
}

bool Shrinker::attempt_faults_in(const Script& script, std::uint32_t first_struck) {
  return has_budget() &&
         predicate_->place_faults(script, std::max(first_struck, setup_), Scenario(best_),
                                  [this](const Scenario& found) { return attempt(found); });
}

}  // namespace cutpoint
