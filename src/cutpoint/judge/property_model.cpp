// The property `model`, which the others include: after `format` and after each operation, the
// reply and the contents are the model's, and the detector finds nothing. It says nothing of what
// is stored.

#include "cutpoint/api/errors.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

std::optional<Violation> Executor::judge_format(ExecutionLog& log) {
  construct();
  enter(Activity::format);
  subject_->format();
  log.opening.end = simulator_.trace().size();
  model_->reset();
  return judge_present();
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

}  // namespace cutpoint
