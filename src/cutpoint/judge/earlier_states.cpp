#include "cutpoint/judge/earlier_states.hpp"

#include <algorithm>

#include "cutpoint/judge/execution.hpp"

namespace cutpoint {
namespace {

/// Shows `visit` the model as the execution began with it, and after each operation up to `end`,
/// with the number of operations of the script that are then done.
template <class Visit>
void walk_states(const Execution& execution, std::uint32_t end, ReferenceModel& model,
                 Visit visit) {
  const ExecutionPlan& plan = execution.plan();
  if (plan.opening == Startup::format) {
    model.reset();
  } else {
    model.copy_from(*execution.log().start);
  }
  visit(plan.first_step);
  const std::vector<Phase>& steps = execution.log().steps;
  for (std::uint32_t step = plan.first_step; step < end && step - plan.first_step < steps.size();
       ++step) {
    if (!steps[step - plan.first_step].refused) {
      model.begin(plan.script[step]);
      model.acknowledge();
    }
    visit(step + 1);
  }
}

/// How many operations of the script are left by the recovery with which `next` began.
std::uint32_t steps_kept(const Execution& execution, const Execution& next, ReferenceModel& model) {
  const std::uint32_t end = next.plan().first_step;
  const std::string recovered = next.log().start->describe_present();
  // A state that the model accepted may be none of these.
  std::uint32_t kept = std::max(end, execution.plan().first_step + 1) - 1;
  walk_states(execution, end, model, [&](std::uint32_t done) {
    kept = model.describe_present() == recovered ? done : kept;
  });
  return kept;
}

}  // namespace

PastMatch match_past(const SubjectFactory& factory, const RunningSubject& subject,
                     const ExecutionPlan& plan) {
  const std::unique_ptr<ReferenceModel> model = factory.make_oracle();
  PastMatch match;
  std::vector<std::uint32_t> dropped;
  std::optional<std::uint32_t> shown;  // the contents are those after this many operations
  const Execution* next = nullptr;
  for (const Execution* execution = plan.previous; execution != nullptr;
       next = std::exchange(execution, execution->plan().previous)) {
    const std::uint32_t end = next != nullptr ? next->plan().first_step : plan.first_step;
    const std::uint32_t kept = next != nullptr ? steps_kept(*execution, *next, *model) : end;
    walk_states(*execution, end, *model, [&](std::uint32_t done) {
      if (done > kept) {
        dropped.push_back(done - 1);
      }
      if (subject.agrees_with_present(*model)) {
        match.is_earlier_state = match.is_earlier_state || done <= kept;
        shown = shown.value_or(done);
      }
    });
  }
  model->reset();
  for (std::uint32_t done = 0; done <= plan.first_step; ++done) {
    if (subject.agrees_with_present(*model)) {
      match.is_prefix_of_script = done < plan.first_step;
      shown = shown.value_or(done);
      break;
    }
    if (done < plan.first_step) {
      model->begin(plan.script[done]);
      model->acknowledge();
    }
  }
  if (shown && !match.is_earlier_state) {
    std::erase_if(dropped, [&](std::uint32_t step) { return step >= *shown; });
    std::sort(dropped.begin(), dropped.end());
    match.revived = std::move(dropped);
  }
  return match;
}

}  // namespace cutpoint
