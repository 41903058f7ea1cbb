#include "cutpoint/judge/execution.hpp"

#include <algorithm>
#include <set>

namespace cutpoint {

Execution::Execution(Executor& executor)
    : executor_(&executor),
      simulator_(&executor.simulator()),
      pending_(executor.simulator()),
      model_(executor.rig().target->make_oracle()) {
  log_.start = executor.rig().target->make_oracle();
}

const Phase& Execution::phase_at(const CrashPoint& moment) const {
  return moment.in_recovery ? log_.opening : log_.steps.at(moment.step - plan_.first_step);
}

std::uint32_t Execution::count_writes(const Phase& phase) const {
  return simulator_->trace().count_writes(phase.begin, phase.end);
}

void Execution::list_moments(std::uint32_t first_step, std::vector<CrashPoint>& moments) const {
  moments.clear();
  if (plan_.opening == Startup::recover) {
    // A cut before recovery's first write leaves the image that recovery began with.
    const std::uint32_t writes = count_writes(log_.opening);
    for (std::uint32_t cut = 1; cut <= writes; ++cut) {
      moments.push_back({plan_.first_step - 1, true, cut});
    }
  }
  for (std::uint32_t step = std::max(first_step, plan_.first_step); step < plan_.script.size();
       ++step) {
    const std::uint32_t writes = count_writes(log_.steps[step - plan_.first_step]);
    for (std::uint32_t cut = 0; writes > 0 && cut <= writes; ++cut) {
      moments.push_back({step, false, cut});
    }
    moments.push_back({step, false, kAfterReturn});
  }
}

void Execution::rewind() {
  simulator_->memory().roll_back(start_mark_);
  pending_.restart(first_event_);
  if (plan_.opening == Startup::format) {
    pending_.issue_events(log_.opening.end);
    pending_.settle();
  }
  phase_ = nullptr;
  rewind_model();
}

void Execution::seek(const CrashPoint& moment) {
  if (const Phase& phase = phase_at(moment); &phase != phase_) {
    phase_ = &phase;
    pending_.issue_events(phase.begin);
    writes_before_phase_ = pending_.issued_writes();
  }
  if (moment.cut == kAfterReturn) {
    pending_.issue_events(phase_->end);
  } else {
    pending_.issue_writes(writes_before_phase_ + moment.cut);
  }
  if (moment.in_recovery) {
    allowed_ = plan_.allowed;
  } else {
    advance_model(moment.step - plan_.first_step + 1, moment.cut == kAfterReturn);
    allowed_ = model_.get();
  }
}

void Execution::land_all_but(std::span<const Loss> losses) {
  cutpoint::land_all_but(*simulator_, pending_, writes_before_phase_, losses);
}

const ReferenceModel& Execution::final_state() {
  rewind_model();
  advance_model(static_cast<std::uint32_t>(log_.steps.size()), true);
  model_->resume_from(*model_, model_->allowed_count() - 1);
  return *model_;
}

void Execution::rewind_model() {
  if (plan_.opening == Startup::format) {
    model_->reset();
  } else {
    model_->copy_from(*log_.start);
  }
  steps_begun_ = 0;
  step_open_ = false;
}

void Execution::advance_model(std::uint32_t steps, bool returned) {
  const auto close_step = [this] {
    if (std::exchange(step_open_, false)) {
      model_->acknowledge();
    }
  };
  for (; steps_begun_ < steps; ++steps_begun_) {
    close_step();
    if (!log_.steps[steps_begun_].refused) {
      heartbeat().beat();
      model_->begin(plan_.script[plan_.first_step + steps_begun_]);
      step_open_ = true;
    }
  }
  if (returned) {
    close_step();
  }
}

}  // namespace cutpoint
