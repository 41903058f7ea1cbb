// The property `correction`: recovery brings back the contents, and the old value of every field of
// the instance. It does not look at free nodes.

#include <fmt/core.h>

#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

[[gnu::noinline]] std::optional<Violation> Executor::judge_corrected(const ExecutionPlan& plan) {
  observe();
  if (!subject_->agrees_with_present(*plan.allowed)) {
    return explain_contents(plan);
  }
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

}  // namespace cutpoint
