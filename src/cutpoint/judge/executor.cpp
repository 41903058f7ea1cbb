#include "cutpoint/judge/executor.hpp"

#include <fmt/core.h>

#include "cutpoint/api/clock.hpp"
#include "cutpoint/api/errors.hpp"
#include "cutpoint/crash/profiles.hpp"

namespace cutpoint {
namespace {

/// The work that a call is taken to cost beyond its device accesses.
constexpr std::uint64_t kWorkPerCall = 32;
/// A subject whose contents change with no write to its device works somewhere else, such as in
/// real files or processes. Taken as free, that would let the shrinker run for hours.
constexpr std::uint64_t kWorkOffDevice = 1'000'000;
constexpr std::uint64_t kWorkOfProgram = 200'000;

}  // namespace

Executor::Executor(const TestConfig& config, Isolation isolation)
    : config_(&config),
      isolation_(isolation),
      access_limit_(config.target->traits().access_limit),
      simulator_(config.storage),
      subject_(config.target->make_instance()),
      model_(config.target->make_oracle()),
      work_per_start_(config.target->traits().runs_programs ? kWorkOfProgram : 0) {}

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

// A state of a small subject takes well under a microsecond, of which calls would be a large part.
[[gnu::flatten, gnu::noinline]] void Executor::live_here(const ExecutionPlan& plan,
                                                         ExecutionLog& log) {
  log.steps.clear();
  log.changes = 0;
  log.wrote_while_read = false;
  work_ = work_per_start_;
  if (plan.counts_calls || counts_calls_) [[unlikely]] {
    plan_failures(plan);
    log.possible_failures.clear();
  }
  simulator_.allow_accesses(access_limit_);
  simulator_.set_recording(plan.traced);
  heartbeat_->step = kInStartup;
  detail::set_clock_for_start(plan.first_step);
  try {
    log.violation = start_up(plan, log);
    if (!log.violation &&
        (plan.may_be_followed() || plan.lists_sites || plan.first_step < plan.script.size())) {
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
  log.failed_calls = simulator_.failing_calls().injected;
  if (counts_calls_) [[unlikely]] {
    log.possible_failures.swap(simulator_.failing_calls().possible);
  }
  const bool off_device =
      config_->property == Property::model && log.changes > 0 && simulator_.memory().mark() == 0;
  log.work = work_ + (off_device ? kWorkOffDevice : 0);

  heartbeat_->activity = static_cast<std::uint8_t>(Activity::stop);
  simulator_.allow_accesses(Simulator::kNoLimit);
  stop_subject();
  static_data_.after_stop();
  if (simulator_.has_fault()) {
    simulator_.take_fault();
  }
}

std::optional<Violation> Executor::start_up(const ExecutionPlan& plan, ExecutionLog& log) {
  log.opening.begin = log.opening.end = simulator_.trace().size();
  switch (plan.opening) {
    case Startup::format: {
      std::optional<Violation> violation = judge_format(log);
      if (!plan.in_format) {
        simulator_.failing_calls().synced_contents.clear();  // all that it wrote is durable
      }
      return violation;
    }
    case Startup::recover:
      return judge_recovery(plan, log);
    case Startup::verify:
      return judge_undamaged(plan);
    case Startup::inspect:
    case Startup::detect:
      return judge_detection(plan, log);
    case Startup::correct:
      break;
  }
  return judge_start(Startup::correct, plan, log);
}

[[gnu::flatten, gnu::noinline]] std::optional<Violation> Executor::play(const ExecutionPlan& plan,
                                                                        ExecutionLog& log) {
  if (plan.opening == Startup::recover && log.matched == RunningSubject::kAccepted) {
    subject_->hand_over_accepted(*model_);
  } else if (plan.opening == Startup::recover) {
    model_->resume_from(*plan.allowed, log.matched);
  } else if (plan.opening != Startup::format) {
    return std::nullopt;
  }
  if (plan.may_be_followed()) {
    log.start->copy_from(*model_);
  }
  std::size_t changes_made = 0;
  for (std::uint32_t index = plan.first_step; index < plan.script.size(); ++index) {
    while (changes_made < plan.damage.size() && plan.damage[changes_made].after_steps == index) {
      const FieldDamage& change = plan.damage[changes_made++];
      simulator_.poke_traced(change.offset, change.value);
    }
    heartbeat_->step = index;
    detail::set_clock_for_operation(index);
    const bool compares = !plan.compares_last || index + 1 == plan.script.size();
    if (auto violation = step(plan.script[index], changes_made > 0, compares, log)) {
      return violation;
    }
    // A store that goes on reporting errors has shut down, as a program does at its first.
    if (log.steps.back().failed &&
        (std::exchange(state_unknown_, true) || config_->target->traits().runs_programs)) {
      break;
    }
  }
  log.sites.clear();
  if (plan.lists_sites && changes_made == 0) {
    enter(Activity::check);
    log.sites = subject_->damage_sites();
  }
  return std::nullopt;
}

[[gnu::noinline]] void Executor::plan_failures(const ExecutionPlan& plan) {
  counts_calls_ = plan.counts_calls;
  state_unknown_ = false;
  simulator_.failing_calls() = {.planned = plan.failed_calls,
                                .sync_effect = rules_of(simulator_.geometry().profile).failed_sync};
}

void Executor::construct() {
  enter(Activity::start);
  static_data_.before_start();
  subject_->start(simulator_.device());
}

/// A crash runs no destructor, so what one writes is taken back.
void Executor::stop_subject() {
  const Memory::Mark mark = simulator_.memory().mark();
  simulator_.set_recording(false);
  subject_->stop();
  simulator_.memory().roll_back(mark);
}

void Executor::observe() {
  enter(Activity::contents);
  subject_->observe();
  enter(Activity::model);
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
