#pragma once

#include "cutpoint/core/errors.hpp"
#include "cutpoint/core/life.hpp"

namespace cutpoint {

/// A scenario names a place that its run does not have, such as a cut past the last write.
class InvalidScenario : public InputError {
 public:
  using InputError::InputError;
};

/// Follows a run, to tell its story or to stop a debugger in it.
class RunObserver {
 public:
  virtual ~RunObserver() = default;
  /// The device is as the life left it, and `crash`, if not null, is about to strike it. The
  /// observer may then wind the life back and forth; otherwise it leaves the device alone.
  virtual void lived(Simulator& /*simulator*/, Life& /*life*/, const Crash* /*crash*/) {}
  /// The device holds the crash image, and `life` is at the moment of the crash.
  virtual void crashed(Simulator& /*simulator*/, Life& /*life*/, const Crash& /*crash*/) {}
  /// The device holds the damaged image.
  virtual void damaged(Simulator& /*simulator*/) {}
};

/// Joins lives into cases. `run` plays one whole scenario; the searches use its parts, to share
/// the early lives among many scenarios.
class Runner {
 public:
  Runner(const Rig& rig, Isolation isolation);

  Stage& stage() { return stage_; }
  Simulator& simulator() { return stage_.simulator(); }

  /// Throws InvalidScenario.
  std::optional<Violation> run(const Scenario& scenario, RunObserver* observer = nullptr);
  /// As `run`, but twice: a subject that behaves differently the second time is a violation.
  std::optional<Violation> run_twice(const Scenario& scenario, RunObserver* observer = nullptr);

  /// The first life, on a blank device.
  Life& begin(std::span<const Call> script, bool may_be_struck,
              std::span<const Change> damage = {});
  /// For detection and correction: the undamaged image must pass, or a detector that always
  /// complains would hold. Call it after `begin`, and before `after_damage`.
  std::optional<Violation> control();
  /// The life that follows the crash number `depth`, from 1. The device holds the crash image.
  Life& after_crash(std::size_t depth, std::span<const Call> script, bool may_be_struck);
  /// The life that meets damage, which the device already holds.
  Life& after_damage(bool instance_changed);

  /// The total of LifeLog::work so far.
  std::uint64_t work() const { return work_; }

  /// From now on, folds everything that the subject does into `digest`.
  void start_digest() { digest_ = 0; }
  std::uint64_t digest() const { return digest_.value(); }

 private:
  Life& live(std::size_t depth, LifePlan plan);
  void add_to_digest(const Life& life);
  std::optional<Violation> run_crashes(const Scenario& scenario, RunObserver& observer);
  std::optional<Violation> run_damage(const Scenario& scenario, RunObserver& observer);

  Stage stage_;
  std::vector<std::unique_ptr<Life>> lives_;
  const Oracle* undamaged_ = nullptr;
  std::vector<Change> instance_fields_;
  std::uint64_t work_ = 0;
  std::optional<std::uint64_t> digest_;
};

/// The one judge of a case. Each life gets a fresh process, and the case is run twice.
std::optional<Violation> run(const Rig& rig, const Scenario& scenario,
                             RunObserver* observer = nullptr);

Violation nondeterminism();

}  // namespace cutpoint
