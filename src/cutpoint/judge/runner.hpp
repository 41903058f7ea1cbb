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
  /// The last restart of a case is one more execution.
  virtual void lived(Simulator& /*simulator*/, Execution& /*execution*/, const Crash* /*crash*/) {}
  /// The device holds the crash image, and `execution` is at the moment of the crash.
  virtual void crashed(Simulator& /*simulator*/, Execution& /*execution*/, const Crash& /*crash*/) {
  }
  /// The device holds the damaged image.
  virtual void damaged(Simulator& /*simulator*/) {}
};

/// What holds for all the executions of a case.
struct RunRules {
  bool in_format = false;
  bool restart = false;
  bool counts_calls = false;   ///< executions list the calls that can fail
  bool compares_last = false;  ///< see Shortcuts
  std::vector<FailedCall> failed_calls{};

  bool ends_with_restart() const { return restart || !failed_calls.empty(); }
};

/// Joins executions into cases. `run` plays one whole scenario; the searches use its parts, to
/// share the early executions among many scenarios.
class Runner {
 public:
  /// Gives a runner its rules for as long as it lives.
  class RuleScope {
   public:
    RuleScope(Runner& runner, RunRules rules);
    RuleScope(const RuleScope&) = delete;
    RuleScope& operator=(const RuleScope&) = delete;
    ~RuleScope() { runner_->rules_ = std::move(outer_); }

   private:
    Runner* runner_;
    RunRules outer_;
  };

  Runner(const TestConfig& config, Isolation isolation);

  RunRules& rules() { return rules_; }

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
  /// The same after a kill, but the device holds the durable writes alone.
  Execution& after_kill(std::size_t depth, std::span<const Call> script, bool may_be_struck);
  /// The start that follows the end of `ended`, which has just lived. Null if the rules ask for
  /// none, or if it could only repeat the start of `ended`.
  Execution* restart(Execution& ended);
  /// The execution that meets damage, which the device already holds.
  Execution& after_damage(bool instance_changed);

  /// The total of ExecutionLog::work so far.
  std::uint64_t work() const { return work_; }

  /// From now on, folds everything that the subject does into `digest`.
  void start_digest() { digest_ = 0; }
  std::uint64_t digest() const { return digest_.value(); }

 private:
  Execution& live(std::size_t depth, ExecutionPlan plan);
  void live_in(Execution& execution, ExecutionPlan& plan);
  ExecutionPlan plan_recovery(std::size_t depth, std::span<const Call> script,
                              bool may_be_struck) const;
  void strike(Execution& execution, const Crash& crash, RunObserver& observer);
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
  std::unique_ptr<Execution> last_start_;
  RunRules rules_;
  bool runs_programs_ = executor_.rig().target->traits().runs_programs;
  std::uint32_t shortened_ = 0;  ///< executions since `begin` that could compare less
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
