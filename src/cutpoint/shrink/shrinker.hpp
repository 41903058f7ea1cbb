#pragma once

#include <functional>

#include "cutpoint/judge/scenario_cache.hpp"

namespace cutpoint {

/// What a smaller case must still do.
class ShrinkPredicate {
 public:
  virtual ~ShrinkPredicate() = default;

  /// It is asked only of a case that is smaller than the best, so true makes that case the best.
  virtual bool accepts(const Scenario& scenario) = 0;
  virtual bool has_budget() const = 0;

  /// Cases that it may accept, with the faults of `like` placed afresh in `script`, from the
  /// operation `first_struck` on. It stops when `take` returns true, and then returns true.
  virtual bool place_faults(const Script& /*script*/, std::uint32_t /*first_struck*/,
                            const Scenario& /*like*/,
                            const std::function<bool(const Scenario&)>& /*take*/) {
    return false;
  }
  /// The work done so far, in runs of the case as it was found.
  virtual std::uint64_t runs_spent() const { return 0; }
};

class Shrinker;

/// One way of making a case smaller.
struct ShrinkPass {
  std::string_view name;
  void (*run)(Shrinker& shrinker);
};

/// Holds the smallest case that its predicate has accepted, for passes to improve on.
class Shrinker {
 public:
  /// The first `setup` operations stay as they are, and no fault strikes them.
  Shrinker(const TestConfig& config, ShrinkPredicate& predicate, Scenario start,
           std::uint32_t setup = 0);

  /// Goes through the passes again and again, until none helps. True if any did.
  bool run(std::span<const ShrinkPass> passes);

  /// From now on, an edit of the script that is refused is tried with its faults placed afresh.
  void allow_refitting(bool allowed) { refits_ = allowed; }

  /// True if the candidate has become the best.
  bool attempt(const Scenario& candidate);
  /// The same for an edit of the script, whose faults may need new places.
  bool attempt_script(const Scenario& candidate);
  /// The same for the best's faults anywhere in another script.
  bool attempt_faults_in(const Script& script, std::uint32_t first_struck);

  const TestConfig& config() const { return *config_; }
  const Scenario& best() const { return best_; }
  std::uint32_t setup() const { return setup_; }
  std::uint32_t length() const { return static_cast<std::uint32_t>(best_.script.size()); }
  bool has_budget() const { return predicate_->has_budget(); }
  std::uint64_t runs_spent() const { return predicate_->runs_spent(); }

 private:
  const TestConfig* config_;
  ShrinkPredicate* predicate_;
  Scenario best_;
  std::uint32_t setup_;
  bool refits_ = false;
  ScenarioCache<bool> tried_;
};

/// Up to this length, faults are placed afresh anywhere; past it, only near the first crash or
/// later.
inline constexpr std::uint32_t kShortScript = 12;

}  // namespace cutpoint
