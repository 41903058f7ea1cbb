// The property `crash-recovery`: recovery gives a correct instance, with contents that the model
// allows at the crash. It does not ask that recovery keep as much as it could.

#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

std::optional<Violation> Executor::judge_recovery(const ExecutionPlan& plan, ExecutionLog& log) {
  if (std::optional<Violation> violation = recover(log)) {
    return violation;
  }
  return judge_allowed(plan, log);
}

std::optional<Violation> Executor::recover(ExecutionLog& log) {
  construct();
  enter(Activity::recover);
  subject_->recover();
  log.opening.end = simulator_.trace().size();
  if (Finding finding = check()) {
    return violation_of(ViolationKind::incorrect_instance, *finding);
  }
  return std::nullopt;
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
