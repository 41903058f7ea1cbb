#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint {

Scenario without_operations(Scenario scenario, std::uint32_t first, std::uint32_t count) {
  scenario.script.erase(scenario.script.begin() + first, scenario.script.begin() + first + count);
  std::erase_if(scenario.crashes, [&](const Crash& crash) {
    return crash.moment.step >= first && crash.moment.step < first + count;
  });
  for (Crash& crash : scenario.crashes) {
    crash.moment.step -= crash.moment.step >= first ? count : 0;
  }
  for (FieldDamage& change : scenario.damage) {
    change.after_steps -= std::min(count, change.after_steps - std::min(first, change.after_steps));
  }
  return scenario;
}

Faults faults_of(const Scenario& scenario) {
  Faults faults{
      .crashes = static_cast<std::uint32_t>(scenario.crashes.size()),
      .max_pending = 8,
      .errors = static_cast<std::uint32_t>(scenario.damage.size() + scenario.corruptions.size())};
  const auto has = [&](CorruptionKind kind) {
    return std::any_of(scenario.corruptions.begin(), scenario.corruptions.end(),
                       [kind](const Corruption& corruption) { return corruption.kind == kind; });
  };
  faults.flipped_bits = has(CorruptionKind::flip) ? 8 : 0;
  faults.zeroed_sectors = has(CorruptionKind::zero);
  faults.garbled_sectors = has(CorruptionKind::garble);
  for (const Crash& crash : scenario.crashes) {
    for (const Loss& loss : crash.losses) {
      faults.tear = faults.tear || loss.piece != kWholeWrite;
      faults.reorder =
          faults.reorder || loss.piece == kWholeWrite || loss.write != crash.moment.cut;
    }
  }
  return faults;
}

}  // namespace cutpoint
