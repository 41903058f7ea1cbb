// The property `detection`: without recovery, the detector reports damage to the instance, and
// passes an undamaged one. It does not ask that the report name the right place.

#include "cutpoint/api/errors.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

[[gnu::noinline]] std::optional<Violation> Executor::judge_undamaged(const ExecutionPlan& plan) {
  construct();
  if (Finding finding = check()) {
    return violation_of(ViolationKind::false_alarm, *finding);
  }
  observe();
  if (!subject_->agrees_with_present(*plan.allowed)) {
    return explain_contents(plan);
  }
  return std::nullopt;
}

[[gnu::noinline]] std::optional<Violation> Executor::judge_detection(const ExecutionPlan& plan,
                                                                     ExecutionLog& log) {
  try {
    construct();
    if (check()) {
      return std::nullopt;
    }
    if (plan.opening == Startup::inspect) {
      return judge_allowed(plan, log);
    }
  } catch (const Unrecoverable&) {
    return std::nullopt;
  }
  return violation_of(ViolationKind::undetected, "the detector found nothing wrong");
}

}  // namespace cutpoint
