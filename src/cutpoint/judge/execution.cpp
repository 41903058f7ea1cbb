#include "cutpoint/judge/execution.hpp"

#include <algorithm>

#include "cutpoint/crash/crash_image.hpp"

namespace cutpoint {

[[gnu::noinline]] Execution::Execution(Executor& executor)
    : executor_(&executor),
      simulator_(&executor.simulator()),
      pending_(executor.simulator()),
      model_(executor.rig().target->make_oracle()),
      alternatives_(*executor.rig().target) {
  log_.start = executor.rig().target->make_oracle();
}

const Phase& Execution::phase_at(const CrashPoint& moment) const {
  return moment.in_recovery || moment.in_format ? log_.opening
                                                : log_.steps.at(moment.step - plan_.first_step);
}

std::uint32_t Execution::count_writes(const Phase& phase) const {
  return simulator_->trace().count_writes(phase.begin, phase.end);
}

void Execution::list_moments(std::uint32_t first_step, std::vector<CrashPoint>& moments) const {
  moments.clear();
  if (plan_.opening == Startup::recover) {
    const bool in_format = plan_.first_step == 0;
    list_cuts(log_.opening, {in_format ? 0 : plan_.first_step - 1, true, 0, in_format}, moments);
  } else if (plan_.in_format && first_step == 0) {
    list_cuts(log_.opening, {.in_format = true}, moments);
  }
  for (std::uint32_t step = std::max(first_step, plan_.first_step);
       step - plan_.first_step < log_.steps.size(); ++step) {
    list_cuts(log_.steps[step - plan_.first_step], {step}, moments);
    moments.push_back({step, false, kAfterReturn});
  }
}

void Execution::list_cuts(const Phase& phase, CrashPoint moment,
                          std::vector<CrashPoint>& moments) const {
  for (std::size_t index = phase.begin; index < phase.end; ++index) {
    const Event& event = simulator_->trace()[index];
    if (event.is_sync()) {
      continue;
    }
    // A cut before recovery's first write leaves the image that recovery began with.
    if (moment.cut == 0 && !moment.in_recovery) {
      moments.push_back(moment);
    }
    ++moment.cut;
    if (!event.begins_append()) {
      moments.push_back(moment);
    }
  }
}

bool Execution::splits_an_append(const CrashPoint& moment) const {
  const Phase& phase = phase_at(moment);
  std::uint32_t writes = 0;
  for (std::size_t index = phase.begin; index < phase.end; ++index) {
    const Event& event = simulator_->trace()[index];
    if (!event.is_sync() && ++writes == moment.cut) {
      return event.begins_append();
    }
  }
  return false;
}

void Execution::land_inherited() {
  for (const PendingWrites::Write& write : plan_.previous->pending_.writes()) {
    land(*simulator_, write.event);
  }
}

void Execution::rewind() {
  simulator_->memory().roll_back(start_mark_);
  pending_.restart(first_event_);
  if (plan_.opening == Startup::format && !plan_.in_format) {
    pending_.issue_events(log_.opening.end);
    pending_.settle();
  }
  phase_ = nullptr;
  rewind_model();
  if (plan_.after_kill) {
    pending_.inherit(plan_.previous->pending_);
    alternatives_.add_open_at_kill(*plan_.allowed);
  }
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
  cuts_format_ = moment.in_format || (moment.in_recovery && plan_.may_format);
  if (moment.in_recovery) {
    allowed_ = plan_.allowed;
  } else if (moment.in_format) {
    allowed_ = model_.get();
  } else {
    advance_model(moment.step - plan_.first_step + 1, moment.cut == kAfterReturn);
    allowed_ = &alternatives_.joined_with(*model_);
  }
}

void Execution::land_all_but(std::span<const Loss> losses) {
  cutpoint::land_all_but(*simulator_, pending_, writes_before_phase_, losses);
}

void Execution::land_image(const Crash& crash) {
  Garbage garbage{crash.garbage};
  if (crash.moment.follows_a_write() && pending_.writes_of_last_call() > 0) {
    garbage.cut_event = pending_.writes().back().event;
  }
  cutpoint::land_all_but(*simulator_, pending_, writes_before_phase_, crash.losses, garbage);
}

const ReferenceModel& Execution::final_state() {
  allowed_at_end();
  model_->resume_from(*model_, model_->allowed_count() - 1);
  return *model_;
}

const ReferenceModel& Execution::allowed_at_end() {
  rewind_model();
  advance_model(static_cast<std::uint32_t>(log_.steps.size()), true);
  return alternatives_.joined_with(*model_);
}

void Execution::rewind_model() {
  if (plan_.opening == Startup::format) {
    model_->reset();
  } else {
    model_->copy_from(*log_.start);
  }
  alternatives_.clear();
  steps_begun_ = 0;
  step_open_ = false;
}

void Execution::advance_model(std::uint32_t steps, bool returned) {
  for (; steps_begun_ < steps; ++steps_begun_) {
    close_step();
    if (!log_.steps[steps_begun_].refused) {
      const Call& call = plan_.script[plan_.first_step + steps_begun_];
      heartbeat().beat();
      allowed_before_step_ = model_->allowed_count();
      model_->begin(call);
      alternatives_.begin(*model_, call);
      step_open_ = true;
    }
  }
  // An operation that reported an error allows what one that is cut does.
  if (returned && step_open_ && !log_.steps[steps_begun_ - 1].failed) {
    close_step();
  }
}

void Execution::close_step() {
  if (!std::exchange(step_open_, false)) {
    return;
  }
  if (log_.steps[steps_begun_ - 1].failed) {
    alternatives_.fail(*model_, allowed_before_step_);
  } else {
    alternatives_.acknowledge(*model_);
    model_->acknowledge();
  }
}

}  // namespace cutpoint
