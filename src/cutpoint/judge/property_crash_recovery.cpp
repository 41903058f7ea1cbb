// The property `crash-recovery`: recovery gives a correct instance, with contents that the model
// allows at the crash. It does not ask that recovery keep as much as it could.

#include "cutpoint/api/errors.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

std::optional<Violation> Executor::judge_recovery(const ExecutionPlan& plan, ExecutionLog& log) {
  if (!plan.may_format) {
    return judge_start(Startup::recover, plan, log);
  }
  try {
    return judge_start(Startup::recover, plan, log);
  } catch (const Unrecoverable&) {
    close_account();
  } catch (const DiskError&) {
    close_account();  // such as a file that `format` had yet to make
  }
  stop_subject();
  simulator_.set_recording(plan.traced);
  return judge_start(Startup::format, plan, log);
}

/// A store may put off its repairs until it is first read, so that counts as part of its start.
[[gnu::flatten, gnu::noinline]] std::optional<Violation> Executor::judge_start(
    Startup how, const ExecutionPlan& plan, ExecutionLog& log) {
  if (how == Startup::format) {
    // As in a program that formats when it cannot mount, the globals are as recovery left them.
    enter(Activity::start);
    subject_->start(simulator_.device());
    enter(Activity::format);
    subject_->format();
  } else {
    construct();
    enter(Activity::recover);
    subject_->recover();
  }
  log.opening.end = simulator_.trace().size();
  const Memory::Mark started = simulator_.memory().mark();
  std::optional<Violation> violation;
  if (Finding finding = check()) {
    violation = violation_of(ViolationKind::incorrect_instance, *finding);
  } else {
    violation = how == Startup::correct ? judge_corrected(plan) : judge_allowed(plan, log);
  }
  log.opening.end = simulator_.trace().size();
  log.wrote_while_read = simulator_.memory().mark() != started;
  return violation;
}

std::optional<Violation> Executor::judge_allowed(const ExecutionPlan& plan, ExecutionLog& log) {
  observe();
  const std::optional<std::size_t> matched = subject_->match(*plan.allowed);
  if (!matched) {
    return explain_contents(plan);
  }
  log.matched = *matched;
  return std::nullopt;
}

}  // namespace cutpoint
