#include "cutpoint/judge/executor.hpp"

#include <fmt/core.h>

#include "cutpoint/api/errors.hpp"

namespace cutpoint {
namespace {

/// The work that a call is taken to cost beyond its device accesses.
constexpr std::uint64_t kWorkPerCall = 32;
/// A subject whose contents change with no write to its device works somewhere else, such as in
/// real files or processes. Taken as free, that would let the shrinker run for hours.
constexpr std::uint64_t kWorkOffDevice = 1'000'000;

}  // namespace

Executor::Executor(const TestConfig& config, Isolation isolation)
    : config_(&config),
      isolation_(isolation),
      access_limit_(config.target->traits().access_limit),
      simulator_(config.storage),
      subject_(config.target->make_instance()),
      model_(config.target->make_oracle()) {}

void Executor::live(const ExecutionPlan& plan, ExecutionLog& log) {
  heartbeat_->lives = executions_;
  if (executions_++ < isolation_.after_lives) {
    live_here(plan, log);
  } else {
    live_isolated(plan, log);
  }
}

ReachCounts Executor::take_reached() {
  add_counts(reached_elsewhere_, cutpoint::take_reached());
  return std::exchange(reached_elsewhere_, {});
}

void Executor::live_here(const ExecutionPlan& plan, ExecutionLog& log) {
  log.steps.clear();
  log.changes = 0;
  work_ = 0;
  simulator_.allow_accesses(access_limit_);
  simulator_.set_recording(plan.traced);
  heartbeat_->step = kInStartup;
  try {
    log.violation = open(plan, log);
    if (!log.violation &&
        (plan.may_be_struck || plan.lists_sites || plan.first_step < plan.script.size())) {
      log.violation = play(plan, log);
    }
    close_account();
  } catch (...) {
    work_ += static_cast<std::uint64_t>(access_limit_ - simulator_.accesses_left());
    log.violation = explain_exception();
  }
  if (log.violation) {
    add_place(*log.violation, plan, *heartbeat_);
  }
  const bool off_device =
      config_->property == Property::model && log.changes > 0 && simulator_.memory().mark() == 0;
  log.work = work_ + (off_device ? kWorkOffDevice : 0);

  // A crash runs no destructor, so what one writes is taken back.
  const Memory::Mark mark = simulator_.memory().mark();
  heartbeat_->activity = static_cast<std::uint8_t>(Activity::stop);
  simulator_.set_recording(false);
  simulator_.allow_accesses(Simulator::kNoLimit);
  subject_->stop();
  simulator_.memory().roll_back(mark);
  if (simulator_.has_fault()) {
    simulator_.take_fault();
  }
}

std::optional<Violation> Executor::open(const ExecutionPlan& plan, ExecutionLog& log) {
  log.opening.begin = log.opening.end = simulator_.trace().size();
  if (plan.opening == Startup::inspect || plan.opening == Startup::detect) {
    return open_without_recovery(plan, log);
  }
  enter(Activity::start);
  subject_->start(simulator_.device());
  if (plan.opening == Startup::format) {
    enter(Activity::format);
    subject_->format();
    log.opening.end = simulator_.trace().size();
    model_->reset();
    return judge_present();
  }
  if (plan.opening != Startup::verify) {
    enter(Activity::recover);
    subject_->recover();
  }
  log.opening.end = simulator_.trace().size();
  if (Finding finding = check()) {
    return Violation{plan.opening == Startup::verify ? "false-alarm" : "incorrect-instance",
                     *finding};
  }
  return judge_startup_contents(plan, log);
}

std::optional<Violation> Executor::open_without_recovery(const ExecutionPlan& plan,
                                                         ExecutionLog& log) {
  try {
    enter(Activity::start);
    subject_->start(simulator_.device());
    if (check()) {
      return std::nullopt;
    }
    if (plan.opening == Startup::inspect) {
      return judge_startup_contents(plan, log);
    }
  } catch (const Unrecoverable&) {
    return std::nullopt;
  }
  return violation_of(ViolationKind::undetected, "the detector found nothing wrong");
}

std::optional<Violation> Executor::judge_startup_contents(const ExecutionPlan& plan,
                                                          ExecutionLog& log) {
  enter(Activity::contents);
  subject_->observe();
  enter(Activity::model);
  if (plan.opening == Startup::verify || plan.opening == Startup::correct) {
    return subject_->agrees_with_present(*plan.allowed) ? judge_restored(plan)
                                                        : explain_contents(plan);
  }
  const std::optional<std::size_t> matched = subject_->match(*plan.allowed);
  if (!matched) {
    return explain_contents(plan);
  }
  log.matched = *matched;
  return std::nullopt;
}

std::optional<Violation> Executor::judge_restored(const ExecutionPlan& plan) {
  for (const FieldDamage& field : plan.restored) {
    if (const Word now = simulator_.peek(field.offset); now != field.value) {
      return violation_of(ViolationKind::miscorrected,
                          fmt::format("{} is {}, and was {}",
                                      describe_word(config_->target->traits().layout, field.offset),
                                      now, field.value));
    }
  }
  return std::nullopt;
}

std::optional<Violation> Executor::play(const ExecutionPlan& plan, ExecutionLog& log) {
  if (plan.opening == Startup::recover && log.matched == RunningSubject::kAccepted) {
    subject_->hand_over_accepted(*model_);
  } else if (plan.opening == Startup::recover) {
    model_->resume_from(*plan.allowed, log.matched);
  } else if (plan.opening != Startup::format) {
    return std::nullopt;
  }
  if (plan.may_be_struck) {
    log.start->copy_from(*model_);
  }
  std::size_t changes_made = 0;
  for (std::uint32_t index = plan.first_step; index < plan.script.size(); ++index) {
    while (changes_made < plan.damage.size() && plan.damage[changes_made].after_steps == index) {
      const FieldDamage& change = plan.damage[changes_made++];
      simulator_.poke_traced(change.offset, change.value);
    }
    heartbeat_->step = index;
    if (std::optional<Violation> violation = step(plan.script[index], changes_made > 0, log)) {
      return violation;
    }
  }
  log.sites.clear();
  if (plan.lists_sites && changes_made == 0) {
    enter(Activity::check);
    log.sites = subject_->damage_sites();
  }
  return std::nullopt;
}

std::optional<Violation> Executor::step(const Call& call, bool damaged, ExecutionLog& log) {
  enter(Activity::model);
  model_->begin(call);
  Phase phase{simulator_.trace().size()};
  Finding wrong_reply;
  enter(Activity::apply);
  try {
    wrong_reply = subject_->apply(*model_);
  } catch (const Refused&) {
    if (!damaged && !subject_->may_refuse(*model_)) {
      throw;
    }
    phase.refused = true;
  } catch (const Unrecoverable&) {
    if (!damaged) {
      throw;
    }
    phase.refused = true;  // stopping at damage is what an update should do
  }
  phase.end = simulator_.trace().size();
  log.steps.push_back(phase);
  if (wrong_reply) {
    close_account();
    return violation_of(ViolationKind::wrong_reply, *wrong_reply);
  }
  if (phase.refused) {
    model_->withdraw();
  } else {
    log.changes += model_->changed_state() ? 1U : 0U;
    model_->acknowledge();
  }
  return damaged ? std::nullopt : judge_present();
}

std::optional<Violation> Executor::judge_present() {
  const Memory::Mark mark = simulator_.memory().mark();
  if (Finding finding = check()) {
    return violation_of(ViolationKind::incorrect_instance, *finding);
  }
  enter(Activity::contents);
  subject_->observe();
  if (simulator_.memory().mark() != mark) {
    reach(kWroteWhileRead);
  }
  if (subject_->agrees_with_present(*model_)) {
    return std::nullopt;
  }
  return Violation{"wrong-contents",
                   "the contents differ from the model's",
                   {model_->describe_present()},
                   subject_->describe_observed()};
}

Finding Executor::check() {
  enter(Activity::check);
  return subject_->check();
}

void Executor::enter(Activity activity) {
  close_account();
  heartbeat_->activity = static_cast<std::uint8_t>(activity);
  heartbeat_->beat();
}

/// Ends the account of one call, and brings out a misuse of the device that the subject swallowed.
void Executor::close_account() {
  if (simulator_.has_fault()) [[unlikely]] {
    throw *simulator_.take_fault();
  }
  work_ += kWorkPerCall + static_cast<std::uint64_t>(access_limit_ - simulator_.accesses_left());
  simulator_.allow_accesses(access_limit_);
}

}  // namespace cutpoint
