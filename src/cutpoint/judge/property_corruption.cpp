// The property `corruption`: a store that starts on damaged bytes gives the contents that it gives
// without the damage, or reports it. It does not look at what later operations make of damage that
// the start did not meet.

#include <fmt/core.h>

#include "cutpoint/judge/runner.hpp"

namespace cutpoint {

bool reports_damage(const Violation& violation) {
  return violation.is(ViolationKind::unrecoverable) ||
         violation.is(ViolationKind::incorrect_instance);
}

/// The undamaged start may show any state that a kill allows. The damaged ones must show that one.
std::optional<Violation> Runner::control_corruption() {
  const Execution& first = *executions_[0];
  if (!restarted_) {
    restarted_ = executor_.rig().target->make_oracle();
  }
  restarted_->reset();
  for (std::size_t step = 0; step < first.log().steps.size(); ++step) {
    if (!first.log().steps[step].refused) {
      heartbeat().beat();
      restarted_->begin(first.plan().script[step]);
      restarted_->acknowledge();
    }
  }
  Execution& execution = after_corruption();
  execution.undo();
  if (!execution.violation() && execution.log().matched != RunningSubject::kAccepted) {
    restarted_->resume_from(*restarted_, execution.log().matched);
  }
  return execution.violation();
}

Execution& Runner::after_corruption() {
  const std::span<const Call> script = executions_[0]->plan().script;
  return live(1, {.opening = Startup::recover,
                  .allowed = restarted_.get(),
                  .script = script,
                  .first_step = static_cast<std::uint32_t>(script.size()),
                  .previous = executions_[0].get()});
}

void Runner::corrupt_device(std::span<const Corruption> corruptions) {
  if (corruptions.empty()) {
    return;
  }
  const std::vector<StoredFile> files = list_stored_files(simulator());
  for (const Corruption& corruption : corruptions) {
    if (file_of(files, corruption) == nullptr) {
      throw InvalidScenario(fmt::format("corruption: there is no byte {} in {}", corruption.offset,
                                        corruption.file.empty() ? "the device" : corruption.file));
    }
  }
  corrupt(simulator(), files, corruptions);
}

}  // namespace cutpoint
