#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint {

Faults faults_of(const Scenario& scenario) {
  Faults faults{
      .crashes = static_cast<std::uint32_t>(scenario.crashes.size()),
      .max_pending = 8,
      .errors = static_cast<std::uint32_t>(scenario.damage.size() + scenario.corruptions.size()),
      .in_format = scenario.in_format,
      .restart = scenario.restart,
      .io_errors = static_cast<std::uint32_t>(scenario.failed_calls.size())};
  const auto has = [&](CorruptionKind kind) {
    return std::any_of(scenario.corruptions.begin(), scenario.corruptions.end(),
                       [kind](const Corruption& corruption) { return corruption.kind == kind; });
  };
  faults.flipped_bits = has(CorruptionKind::flip) ? 8 : 0;
  faults.zeroed_sectors = has(CorruptionKind::zero);
  faults.garbled_sectors = has(CorruptionKind::garble);
  for (const Crash& crash : scenario.crashes) {
    faults.kills = faults.kills || crash.kill;
    faults.garbage = faults.garbage || crash.garbage != 0;
    for (const Loss& loss : crash.losses) {
      faults.tear = faults.tear || loss.piece != kWholeWrite;
      faults.reorder = faults.reorder || loss.piece == kWholeWrite ||
                       !crash.moment.follows_a_write() || loss.write != crash.moment.cut;
    }
  }
  return faults;
}

}  // namespace cutpoint
