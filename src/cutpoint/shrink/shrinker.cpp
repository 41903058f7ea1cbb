#include "cutpoint/shrink/shrinker.hpp"

#include <algorithm>
#include <tuple>

namespace cutpoint {

namespace {

/// The one ordering: every accepted change makes a scenario less by it.
auto rank(const Scenario& scenario) {
  std::size_t losses = 0;
  std::vector<CrashPoint> moments;
  for (const Crash& crash : scenario.crashes) {
    losses += crash.losses.size();
    moments.push_back(crash.moment);
  }
  std::vector<std::uint64_t> offsets;
  for (const FieldDamage& change : scenario.damage) {
    offsets.push_back(change.offset);
  }
  return std::make_tuple(
      scenario.script.size(),
      scenario.crashes.size() + scenario.damage.size() + scenario.corruptions.size(), losses,
      std::cref(scenario.script), moments, offsets);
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
  if (!refits_ || (best_.crashes.empty() && !best_.has_damage())) {
    return false;
  }
  const bool anywhere =
      candidate.script.size() - setup_ <= kShortScript || candidate.crashes.empty();
  return attempt_faults_in(candidate.script,
                           anywhere ? 0 : std::max(candidate.crashes[0].moment.step, 1U) - 1);
}

bool Shrinker::attempt_faults_in(const Script& script, std::uint32_t first_struck) {
  return has_budget() &&
         predicate_->place_faults(script, std::max(first_struck, setup_), Scenario(best_),
                                  [this](const Scenario& found) { return attempt(found); });
}

}  // namespace cutpoint
