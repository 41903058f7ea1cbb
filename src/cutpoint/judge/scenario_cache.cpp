#include "cutpoint/judge/scenario_cache.hpp"

#include "cutpoint/base/hash.hpp"

namespace cutpoint {

ScenarioKey::ScenarioKey(Scenario scenario) : faults(std::move(scenario)) {
  const auto add = [this](auto value) { hash = hash_bytes(bytes_of(value), hash); };
  for (const Call& call : std::exchange(faults.script, {})) {
    add(call.type);
    add(call.arguments);
  }
  for (const Crash& crash : faults.crashes) {
    add(std::array{crash.moment.step, crash.moment.cut});
    for (const Loss& loss : crash.losses) {
      add(std::array{loss.write, std::int64_t{loss.piece}});
    }
  }
  for (const FailedCall& call : faults.failed_calls) {
    add(std::array{call.step, call.call});
  }
  for (const FieldDamage& change : faults.damage) {
    add(std::array{change.offset, std::uint64_t{change.value}});
  }
  for (const Corruption& corruption : faults.corruptions) {
    add(std::array{corruption.offset, std::uint64_t{corruption.bit}});
  }
}

}  // namespace cutpoint
