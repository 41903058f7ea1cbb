#include "cutpoint/core/stage.hpp"

#include <fmt/core.h>

#include "cutpoint/core/errors.hpp"

namespace cutpoint {
namespace {

/// The work that a call is taken to cost beyond its device accesses.
constexpr std::uint64_t kWorkPerCall = 32;
/// A subject whose contents change with no write to its device works somewhere else, such as in
/// real files or processes. Taken as free, that would let the shrinker run for hours.
constexpr std::uint64_t kWorkOffDevice = 1'000'000;

}  // namespace

Stage::Stage(const Rig& rig, Isolation isolation)
    : rig_(&rig),
      isolation_(isolation),
      access_limit_(rig.target->traits().access_limit),
      simulator_(rig.storage),
      subject_(rig.target->make_instance()),
      model_(rig.target->make_oracle()) {}

void Stage::live(const LifePlan& plan, LifeLog& log) {
  pulse_->lives = lives_;
  if (lives_++ < isolation_.after_lives) {
    live_here(plan, log);
  } else {
    live_isolated(plan, log);
  }
}

ReachCounts Stage::take_reached() {
  add_counts(reached_elsewhere_, cutpoint::take_reached());
  return std::exchange(reached_elsewhere_, {});
}

void Stage::live_here(const LifePlan& plan, LifeLog& log) {
  log.steps.clear();
  log.changes = 0;
  work_ = 0;
  simulator_.allow_accesses(access_limit_);
  simulator_.set_recording(plan.traced);
  pulse_->step = kInOpening;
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
    add_place(*log.violation, plan, *pulse_);
  }
  const bool off_device =
      rig_->property == Property::model && log.changes > 0 && simulator_.memory().mark() == 0;
  log.work = work_ + (off_device ? kWorkOffDevice : 0);

  // A crash runs no destructor, so what one writes is taken back.
  const Memory::Mark mark = simulator_.memory().mark();
  pulse_->activity = static_cast<std::uint8_t>(Activity::stop);
  simulator_.set_recording(false);
  simulator_.allow_accesses(Simulator::kNoLimit);
  subject_->stop();
  simulator_.memory().roll_back(mark);
  if (simulator_.has_fault()) {
    simulator_.take_fault();
  }
}

std::optional<Violation> Stage::open(const LifePlan& plan, LifeLog& log) {
  log.opening.begin = log.opening.end = simulator_.trace().size();
  if (plan.opening == Opening::inspect || plan.opening == Opening::detect) {
    return open_without_recovery(plan, log);
  }
  enter(Activity::start);
  subject_->start(simulator_.device());
  if (plan.opening == Opening::format) {
    enter(Activity::format);
    subject_->format();
    log.opening.end = simulator_.trace().size();
    model_->reset();
    return judge_present();
  }
  if (plan.opening != Opening::verify) {
    enter(Activity::recover);
    subject_->recover();
  }
  log.opening.end = simulator_.trace().size();
  if (Finding finding = check()) {
    return Violation{plan.opening == Opening::verify ? "false-alarm" : "incorrect-instance",
                     *finding};
  }
  return judge_opening_contents(plan, log);
}

std::optional<Violation> Stage::open_without_recovery(const LifePlan& plan, LifeLog& log) {
  try {
    enter(Activity::start);
    subject_->start(simulator_.device());
    if (check()) {
      return std::nullopt;
    }
    if (plan.opening == Opening::inspect) {
      return judge_opening_contents(plan, log);
    }
  } catch (const Unrecoverable&) {
    return std::nullopt;
  }
  return Violation{"undetected", "the detector found nothing wrong"};
}

std::optional<Violation> Stage::judge_opening_contents(const LifePlan& plan, LifeLog& log) {
  enter(Activity::contents);
  subject_->observe();
  enter(Activity::model);
  if (plan.opening == Opening::verify || plan.opening == Opening::correct) {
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

std::optional<Violation> Stage::judge_restored(const LifePlan& plan) {
  for (const Change& field : plan.restored) {
    if (const Word now = simulator_.peek(field.offset); now != field.value) {
      return Violation{"miscorrected",
                       fmt::format("{} is {}, and was {}",
                                   describe_word(rig_->target->traits().layout, field.offset), now,
                                   field.value)};
    }
  }
  return std::nullopt;
}

std::optional<Violation> Stage::play(const LifePlan& plan, LifeLog& log) {
  if (plan.opening == Opening::recover && log.matched == Instance::kAccepted) {
    subject_->hand_over_accepted(*model_);
  } else if (plan.opening == Opening::recover) {
    model_->resume_from(*plan.allowed, log.matched);
  } else if (plan.opening != Opening::format) {
    return std::nullopt;
  }
  if (plan.may_be_struck) {
    log.start->copy_from(*model_);
  }
  std::size_t changes_made = 0;
  for (std::uint32_t index = plan.first_step; index < plan.script.size(); ++index) {
    while (changes_made < plan.damage.size() && plan.damage[changes_made].after_steps == index) {
      const Change& change = plan.damage[changes_made++];
      simulator_.poke_traced(change.offset, change.value);
    }
    pulse_->step = index;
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

std::optional<Violation> Stage::step(const Call& call, bool damaged, LifeLog& log) {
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
    return Violation{"wrong-reply", *wrong_reply};
  }
  if (phase.refused) {
    model_->withdraw();
  } else {
    log.changes += model_->changed_state() ? 1U : 0U;
    model_->acknowledge();
  }
  return damaged ? std::nullopt : judge_present();
}

std::optional<Violation> Stage::judge_present() {
  const Memory::Mark mark = simulator_.memory().mark();
  if (Finding finding = check()) {
    return Violation{"incorrect-instance", *finding};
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

Finding Stage::check() {
  enter(Activity::check);
  return subject_->check();
}

void Stage::enter(Activity activity) {
  close_account();
  pulse_->activity = static_cast<std::uint8_t>(activity);
  pulse_->beat();
}

/// Ends the account of one call, and brings out a misuse of the device that the subject swallowed.
void Stage::close_account() {
  if (simulator_.has_fault()) [[unlikely]] {
    throw *simulator_.take_fault();
  }
  work_ += kWorkPerCall + static_cast<std::uint64_t>(access_limit_ - simulator_.accesses_left());
  simulator_.allow_accesses(access_limit_);
}

}  // namespace cutpoint
