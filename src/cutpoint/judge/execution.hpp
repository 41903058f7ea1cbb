#pragma once

#include "cutpoint/crash/pending_writes.hpp"
#include "cutpoint/judge/alternatives.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

/// One execution of the subject, which can be wound back and then forward to any moment in it.
/// Crash images come from here: the subject is not run again for each.
class Execution {
 public:
  explicit Execution(Executor& executor);

  /// Lives on the device as it stands. After a kill, that holds the durable writes alone.
  void live(const ExecutionPlan& plan) {
    plan_ = plan;
    start_mark_ = simulator_->memory().mark();
    first_event_ = simulator_->trace().size();
    if (plan.after_kill) [[unlikely]] {
      land_inherited();
    }
    found_mark_ = simulator_->memory().mark();
    executor_->live(plan_, log_);
  }

  /// The device as the subject found it.
  Memory::Mark found_mark() const { return found_mark_; }
  /// Right after `live`: whether it has changed the device.
  bool has_written() const { return simulator_->memory().mark() != found_mark_; }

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

  /// Whether the moment falls between the new size of a file and the data that was appended.
  bool splits_an_append(const CrashPoint& moment) const;

  /// Goes back to the start of the execution. The rest of this class needs an execution that may be
  /// struck.
  void rewind();
  /// Goes forward: the device gets the writes that are durable at `moment`, and no others.
  void seek(const CrashPoint& moment);

  /// Has the operation of the moment sought return, and leaves the device and `pending` alone.
  void acknowledge() {
    advance_model(steps_begun_, true);
    allowed_ = &alternatives_.joined_with(*model_);
  }

  PendingWrites& pending() { return pending_; }
  std::int64_t writes_before_call() const { return writes_before_phase_; }
  /// The number that a Loss gives a pending write.
  std::int64_t number_of(const PendingWrites::Write& write) const {
    return write.ordinal - writes_before_phase_;
  }
  /// What a crash at the moment sought may leave.
  const ReferenceModel& allowed() const { return *allowed_; }
  /// Whether it may leave a store that has to be formatted again.
  bool may_be_unformatted() const {
    return cuts_format_ || (plan_.may_format && plan_.after_kill && !alternatives_.has_promised());
  }
  /// The operation with which the next execution goes on.
  std::uint32_t next_step() const { return plan_.first_step + steps_begun_; }

  /// Lands every pending write but the lost ones.
  void land_all_but(std::span<const Loss> losses);
  /// The same for a crash at the moment sought, with its garbage.
  void land_image(const Crash& crash);

  /// The model's state at the end of the execution, alone. The device is not touched.
  const ReferenceModel& final_state();
  /// What a start after its end may show, when nothing is lost. The device is not touched.
  const ReferenceModel& allowed_at_end();

 private:
  void land_inherited();
  void list_cuts(const Phase& phase, CrashPoint moment, std::vector<CrashPoint>& moments) const;
  void rewind_model();
  void close_step();
  void advance_model(std::uint32_t steps, bool returned);

  Executor* executor_;
  Simulator* simulator_;
  ExecutionPlan plan_;
  ExecutionLog log_;
  Memory::Mark start_mark_ = 0;
  Memory::Mark found_mark_ = 0;
  std::size_t first_event_ = 0;

  PendingWrites pending_;
  const Phase* phase_ = nullptr;
  std::int64_t writes_before_phase_ = 0;
  std::unique_ptr<ReferenceModel> model_;
  const ReferenceModel* allowed_ = nullptr;
  std::uint32_t steps_begun_ = 0;
  bool step_open_ = false;
  std::size_t allowed_before_step_ = 0;
  Alternatives alternatives_;
  bool cuts_format_ = false;
};

}  // namespace cutpoint
