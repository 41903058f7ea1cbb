#pragma once

#include "cutpoint/crash/pending_writes.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

/// One execution of the subject, which can be wound back and then forward to any moment in it.
/// Crash images come from here: the subject is not run again for each.
class Execution {
 public:
  explicit Execution(Executor& executor);

  /// Lives on the device as it stands.
  void live(const ExecutionPlan& plan) {
    plan_ = plan;
    start_mark_ = simulator_->memory().mark();
    first_event_ = simulator_->trace().size();
    executor_->live(plan_, log_);
  }

  /// Leaves the device and its trace as they were before the execution.
  void undo() {
    simulator_->memory().roll_back(start_mark_);
    simulator_->trace().truncate(first_event_);
  }

  const ExecutionPlan& plan() const { return plan_; }
  const ExecutionLog& log() const { return log_; }
  const std::optional<Violation>& violation() const { return log_.violation; }
  std::size_t first_event() const { return first_event_; }

  /// The call that a crash at this moment strikes.
  const Phase& phase_at(const CrashPoint& moment) const;
  std::uint32_t count_writes(const Phase& phase) const;
  /// Every moment at which a crash can strike, from `first_step` on, in order.
  void list_moments(std::uint32_t first_step, std::vector<CrashPoint>& moments) const;

  /// Goes back to the start of the execution. The rest of this class needs an execution that may be
  /// struck.
  void rewind();
  /// Goes forward: the device gets the writes that are durable at `moment`, and no others.
  void seek(const CrashPoint& moment);

  /// Has the operation of the moment sought return, and leaves the device and `pending` alone.
  void acknowledge() { advance_model(steps_begun_, true); }

  PendingWrites& pending() { return pending_; }
  std::int64_t writes_before_call() const { return writes_before_phase_; }
  /// The number that a Loss gives a pending write.
  std::int64_t number_of(const PendingWrites::Write& write) const {
    return write.ordinal - writes_before_phase_;
  }
  /// What a crash at the moment sought may leave.
  const ReferenceModel& allowed() const { return *allowed_; }
  /// The operation with which the next execution goes on.
  std::uint32_t next_step() const { return plan_.first_step + steps_begun_; }

  /// Lands every pending write but the lost ones.
  void land_all_but(std::span<const Loss> losses);

  /// The model's state at the end of the execution, alone. The device is not touched.
  const ReferenceModel& final_state();

 private:
  void rewind_model();
  void advance_model(std::uint32_t steps, bool returned);

  Executor* executor_;
  Simulator* simulator_;
  ExecutionPlan plan_;
  ExecutionLog log_;
  Memory::Mark start_mark_ = 0;
  std::size_t first_event_ = 0;

  PendingWrites pending_;
  const Phase* phase_ = nullptr;
  std::int64_t writes_before_phase_ = 0;
  std::unique_ptr<ReferenceModel> model_;
  const ReferenceModel* allowed_ = nullptr;
  std::uint32_t steps_begun_ = 0;
  bool step_open_ = false;
};

}  // namespace cutpoint
