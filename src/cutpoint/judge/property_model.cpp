// The property `model`, which the others include: after `format` and after each operation, the
// reply and the contents are the model's, and the detector finds nothing. It says nothing of what
// is stored.

#include "cutpoint/api/errors.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

[[gnu::noinline]] std::optional<Violation> Executor::judge_format(ExecutionLog& log) {
  construct();
  enter(Activity::format);
  subject_->format();
  log.opening.end = simulator_.trace().size();
  model_->reset();
  return judge_present(log);
}

std::optional<Violation> Executor::step(const Call& call, bool damaged, bool compares,
                                        ExecutionLog& log) {
  enter(Activity::model);
  model_->begin(call);
  Phase phase{simulator_.trace().size()};
  Finding wrong_reply;
  enter(Activity::apply);
  take_label_bits();
  FailingCalls& failing = simulator_.failing_calls();
  failing.counting = counts_calls_;
  failing.step = heartbeat_->step;
  failing.calls = 0;
  try {
    wrong_reply = subject_->apply(*model_);
    failing.counting = false;
  } catch (...) {
    failing.counting = false;
    account_for_throw(damaged, phase);
  }
  phase.end = simulator_.trace().size();
  phase.labels = take_label_bits();
  log.steps.push_back(phase);
  if (wrong_reply && !state_unknown_) {
    close_account();
    return violation_of(ViolationKind::wrong_reply, *wrong_reply);
  }
  if (phase.refused) {
    model_->withdraw();
  } else {
    log.changes += model_->changed_state() ? 1U : 0U;
    model_->acknowledge();
  }
  // After an error a store need only start again, which shows what became of the operation.
  return damaged || !compares || phase.failed || state_unknown_ ? std::nullopt : judge_present(log);
}

/// Throws the exception on, unless it is one way for the operation to end.
[[gnu::noinline]] void Executor::account_for_throw(bool damaged, Phase& phase) {
  phase.failed = simulator_.failing_calls().one_failed;
  try {
    throw;
  } catch (const DeviceFault&) {
    throw;
  } catch (const BrokenPromise&) {
    throw;
  } catch (const Refused&) {
    if (!phase.failed && !damaged && !subject_->may_refuse(*model_)) {
      throw;
    }
  } catch (const Unrecoverable&) {
    if (!phase.failed && !damaged) {  // stopping at damage is what an update should do
      throw;
    }
  } catch (...) {
    if (!phase.failed) {
      throw;
    }
  }
  phase.refused = !phase.failed;
}

std::optional<Violation> Executor::judge_present(ExecutionLog& log) {
  const Memory::Mark mark = simulator_.memory().mark();
  if (Finding finding = check()) {
    return violation_of(ViolationKind::incorrect_instance, *finding);
  }
  enter(Activity::contents);
  subject_->observe();
  if (simulator_.memory().mark() != mark) {
    reach(kWroteWhileRead);
    log.wrote_while_read = true;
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
