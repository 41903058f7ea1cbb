#pragma once

#include "cutpoint/api/errors.hpp"
#include "cutpoint/judge/execution.hpp"

namespace cutpoint {

/// A scenario names a place that its run does not have, such as a cut past the last write.
class InvalidScenario : public InputError {
 public:
  using InputError::InputError;
};

/// Follows a run, to tell its report or to stop a debugger in it.
class RunObserver {
 public:
  virtual ~RunObserver() = default;
  /// The device is as the execution left it, and `crash`, if not null, is about to strike it. The
  /// observer may then wind the execution back and forth; otherwise it leaves the device alone.
  virtual void lived(Simulator& /*simulator*/, Execution& /*execution*/, const Crash* /*crash*/) {}
  /// The device holds the crash image, and `execution` is at the moment of the crash.
  virtual void crashed(Simulator& /*simulator*/, Execution& /*execution*/, const Crash& /*crash*/) {
  }
  /// The device holds the damaged image.
  virtual void damaged(Simulator& /*simulator*/) {}
};

/// Joins executions into cases. `run` plays one whole scenario; the searches use its parts, to
/// share the early executions among many scenarios.
class Runner {
 public:
  Runner(const TestConfig& config, Isolation isolation);

  Executor& stage() { return executor_; }
  Simulator& simulator() { return executor_.simulator(); }

  /// Throws InvalidScenario.
  std::optional<Violation> run(const Scenario& scenario, RunObserver* observer = nullptr);
  /// As `run`, but twice: a subject that behaves differently the second time is a violation.
  std::optional<Violation> run_twice(const Scenario& scenario, RunObserver* observer = nullptr);

  /// The first execution, on a blank device.
  Execution& begin(std::span<const Call> script, bool may_be_struck,
                   std::span<const FieldDamage> damage = {});
  /// For detection and correction: the undamaged image must pass, or a detector that always
  /// complains would hold. Call it after `begin`, and before `after_damage`.
  std::optional<Violation> control();
  /// The execution that follows the crash number `depth`, from 1. The device holds the crash image.
  Execution& after_crash(std::size_t depth, std::span<const Call> script, bool may_be_struck);
  /// The execution that meets damage, which the device already holds.
  Execution& after_damage(bool instance_changed);

  /// The total of ExecutionLog::work so far.
  std::uint64_t work() const { return work_; }

  /// From now on, folds everything that the subject does into `digest`.
  void start_digest() { digest_ = 0; }
  std::uint64_t digest() const { return digest_.value(); }

 private:
  Execution& live(std::size_t depth, ExecutionPlan plan);
  void add_to_digest(const Execution& execution);
  std::optional<Violation> run_crashes(const Scenario& scenario, RunObserver& observer);
  std::optional<Violation> run_damage(const Scenario& scenario, RunObserver& observer);
  std::optional<Violation> run_damaged_crash(const Scenario& scenario, RunObserver& observer);
  std::optional<Violation> verdict_on_damage(const Execution& execution) const;

  // In property_corruption.cpp.
  std::optional<Violation> control_corruption();
  Execution& after_corruption();
  void corrupt_device(std::span<const Corruption> corruptions);

  Executor executor_;
  std::vector<std::unique_ptr<Execution>> executions_;
  const ReferenceModel* undamaged_ = nullptr;
  std::vector<FieldDamage> instance_fields_;
  std::unique_ptr<ReferenceModel> restarted_;  ///< what a start on corrupted bytes may show
  std::uint64_t work_ = 0;
  std::optional<std::uint64_t> digest_;
};

/// The one judge of a case. Each execution gets a fresh process, and the case is run twice.
std::optional<Violation> run(const TestConfig& config, const Scenario& scenario,
                             RunObserver* observer = nullptr);

Violation nondeterminism();

/// Whether this is the store's own word that it is damaged, which `corruption` accepts.
bool reports_damage(const Violation& violation);

}  // namespace cutpoint
