#include "cutpoint/judge/scenario_edits.hpp"

#include <algorithm>

namespace cutpoint {

Scenario without_operations(Scenario scenario, std::uint32_t first, std::uint32_t count) {
  const auto goes = [&](std::uint32_t step) { return step >= first && step < first + count; };
  scenario.script.erase(scenario.script.begin() + first, scenario.script.begin() + first + count);
  std::erase_if(scenario.crashes, [&](const Crash& crash) {
    return !crash.moment.in_format && goes(crash.moment.step);
  });
  for (Crash& crash : scenario.crashes) {
    crash.moment.step -= steps_begun_at(crash.moment) > first ? count : 0;
  }
  std::erase_if(scenario.failed_calls, [&](const FailedCall& call) { return goes(call.step); });
  for (FailedCall& call : scenario.failed_calls) {
    call.step -= call.step >= first ? count : 0;
  }
  for (FieldDamage& change : scenario.damage) {
    change.after_steps -= std::min(count, change.after_steps - std::min(first, change.after_steps));
  }
  return scenario;
}

Scenario first_operations(Scenario scenario, std::uint32_t count) {
  const auto length = static_cast<std::uint32_t>(scenario.script.size());
  return count < length ? without_operations(std::move(scenario), count, length - count) : scenario;
}

}  // namespace cutpoint
