#include "cutpoint/judge/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint {
namespace {

void check_order(const Scenario& scenario) {
  std::optional<std::uint32_t> previous;
  for (const Crash& crash : scenario.crashes) {
    const CrashPoint& moment = crash.moment;
    const bool follows = moment.in_recovery ? previous == moment.step && moment.cut != kAfterReturn
                                            : previous < moment.step;
    if (!follows || moment.step >= scenario.script.size()) {
      throw InvalidScenario(fmt::format("script[{}]: a crash is out of place", moment.step));
    }
    previous = moment.step;
  }
}

void check_cut(const Execution& execution, const CrashPoint& moment) {
  const std::uint32_t writes = execution.count_writes(execution.phase_at(moment));
  if (moment.cut != kAfterReturn && moment.cut > writes) {
    throw InvalidScenario(
        fmt::format("script[{}]: there is no cut {}: the {} makes {}", moment.step, moment.cut,
                    moment.in_recovery ? "recovery" : "operation", counted(writes, "write")));
  }
}

}  // namespace

Runner::Runner(const TestConfig& config, Isolation isolation) : executor_(config, isolation) {}

std::optional<Violation> Runner::run(const Scenario& scenario, RunObserver* observer) {
  check_order(scenario);
  RunObserver nobody;
  const bool damage = judges_damage(executor_.rig().property) && scenario.crashes.empty();
  return damage ? run_damage(scenario, observer != nullptr ? *observer : nobody)
                : run_crashes(scenario, observer != nullptr ? *observer : nobody);
}

std::optional<Violation> Runner::run_twice(const Scenario& scenario, RunObserver* observer) {
  start_digest();
  std::optional<Violation> violation = run(scenario, observer);
  const std::uint64_t first = digest();
  if (violation && violation->fatal) {
    return violation;
  }
  start_digest();
  try {
    run(scenario);
  } catch (const InvalidScenario&) {
    return nondeterminism();
  }
  return digest() == first ? violation : nondeterminism();
}

std::optional<Violation> Runner::run_crashes(const Scenario& scenario, RunObserver& observer) {
  for (std::size_t depth = 0;; ++depth) {
    const Crash* crash = depth < scenario.crashes.size() ? &scenario.crashes[depth] : nullptr;
    const auto script =
        std::span(scenario.script)
            .first(crash != nullptr ? crash->moment.step + 1 : scenario.script.size());
    Execution& execution =
        depth == 0 ? begin(script, true) : after_crash(depth, script, crash != nullptr);
    if (execution.violation() || crash == nullptr) {
      observer.lived(simulator(), execution, nullptr);
      return execution.violation();
    }
    check_cut(execution, crash->moment);
    observer.lived(simulator(), execution, crash);
    execution.rewind();
    execution.seek(crash->moment);
    execution.land_all_but(crash->losses);
    observer.crashed(simulator(), execution, *crash);
    if (scenario.has_damage()) {
      return run_damaged_crash(scenario, observer);
    }
  }
}

std::optional<Violation> Runner::run_damage(const Scenario& scenario, RunObserver& observer) {
  const auto last =
      std::find_if(scenario.damage.begin(), scenario.damage.end(),
                   [&](const FieldDamage& c) { return c.after_steps >= scenario.script.size(); });
  const std::span<const FieldDamage> early(scenario.damage.begin(), last);
  Execution& first = begin(scenario.script, false, early);
  observer.lived(simulator(), first, nullptr);
  if (first.violation()) {
    return first.violation();
  }
  if (std::optional<Violation> violation = control(); violation || !scenario.has_damage()) {
    return violation;
  }
  std::for_each(last, scenario.damage.end(),
                [&](const FieldDamage& change) { simulator().poke(change.offset, change.value); });
  corrupt_device(scenario.corruptions);
  observer.damaged(simulator());
  Execution& second = after_damage(std::any_of(
      instance_fields_.begin(), instance_fields_.end(),
      [&](const FieldDamage& field) { return simulator().peek(field.offset) != field.value; }));
  observer.lived(simulator(), second, nullptr);
  return verdict_on_damage(second);
}

/// The device holds the image of the case's one crash.
std::optional<Violation> Runner::run_damaged_crash(const Scenario& scenario,
                                                   RunObserver& observer) {
  if (scenario.crashes.size() > 1 || scenario.crashes[0].moment.step + 1 < scenario.script.size() ||
      (!scenario.damage.empty() && scenario.damage[0].after_steps < scenario.script.size())) {
    throw InvalidScenario("script: damage goes with one crash, and both with the last operation");
  }
  for (const FieldDamage& change : scenario.damage) {
    simulator().poke(change.offset, change.value);
  }
  corrupt_device(scenario.corruptions);
  observer.damaged(simulator());
  Execution& execution = after_crash(1, scenario.script, false);
  observer.lived(simulator(), execution, nullptr);
  return verdict_on_damage(execution);
}

std::optional<Violation> Runner::verdict_on_damage(const Execution& execution) const {
  const bool reported = executor_.rig().property == Property::corruption && execution.violation() &&
                        reports_damage(*execution.violation());
  return reported ? std::nullopt : execution.violation();
}

Execution& Runner::begin(std::span<const Call> script, bool may_be_struck,
                         std::span<const FieldDamage> damage) {
  simulator().memory().roll_back(0);
  simulator().trace().truncate(0);
  return live(0, {.script = script,
                  .damage = damage,
                  .may_be_struck = may_be_struck,
                  .lists_sites = judges_damage(executor_.rig().property)});
}

std::optional<Violation> Runner::control() {
  if (executor_.rig().property == Property::corruption) {
    return control_corruption();
  }
  Execution& first = *executions_[0];
  undamaged_ = &first.final_state();
  instance_fields_.clear();
  for (const DamageSite& site : first.log().sites) {
    if (site.offset > simulator().geometry().size - kWordSize) {
      return violation_of(ViolationKind::wild_access,
                          fmt::format("a damage site at {} is off the device", site.offset));
    }
    if (site.in_instance) {
      instance_fields_.push_back({0, simulator().peek(site.offset), site.offset});
    }
  }
  // To start such a subject anew is to crash it, and there is no damage for a control to go with.
  const SubjectFactory& target = *executor_.rig().target;
  const bool volatile_state =
      target.traits().durability == Durability::on_sync && !target.has_damage_sites();
  if (volatile_state || !first.plan().damage.empty()) {
    return std::nullopt;
  }
  Execution& execution = live(1, {.opening = Startup::verify, .allowed = undamaged_});
  execution.undo();
  return execution.violation();
}

Execution& Runner::after_crash(std::size_t depth, std::span<const Call> script,
                               bool may_be_struck) {
  const Execution& crashed = *executions_[depth - 1];
  if (executor_.rig().property == Property::detection) {
    return live(depth, {.opening = Startup::inspect, .allowed = &crashed.allowed()});
  }
  return live(depth, {.opening = Startup::recover,
                      .allowed = &crashed.allowed(),
                      .script = script,
                      .first_step = crashed.next_step(),
                      .may_be_struck = may_be_struck,
                      .previous = &crashed});
}

Execution& Runner::after_damage(bool instance_changed) {
  if (executor_.rig().property == Property::corruption) {
    return after_corruption();
  }
  if (executor_.rig().property == Property::correction) {
    return live(1,
                {.opening = Startup::correct, .allowed = undamaged_, .restored = instance_fields_});
  }
  return live(
      1, {.opening = instance_changed ? Startup::detect : Startup::inspect, .allowed = undamaged_});
}

Execution& Runner::live(std::size_t depth, ExecutionPlan plan) {
  if (depth == executions_.size()) {
    executions_.push_back(std::make_unique<Execution>(executor_));
  }
  Execution& execution = *executions_[depth];
  plan.traced = plan.may_be_struck || digest_.has_value();
  execution.live(plan);
  work_ += execution.log().work;
  if (digest_) {
    add_to_digest(execution);
  }
  return execution;
}

void Runner::add_to_digest(const Execution& execution) {
  const Trace& trace = simulator().trace();
  std::uint64_t digest = *digest_;
  for (std::size_t index = execution.first_event(); index < trace.size(); ++index) {
    const Event& event = trace[index];
    const std::array<std::uint64_t, 4> fields{static_cast<std::uint64_t>(event.kind), event.segment,
                                              event.offset, event.size};
    digest = hash_bytes(trace.data(event), hash_bytes(bytes_of(fields), digest));
  }
  for (const Phase& phase : execution.log().steps) {
    digest = hash_bytes(bytes_of(phase.refused), digest);
  }
  digest_ = hash_text(execution.violation() ? execution.violation()->kind : "", digest);
}

std::optional<Violation> run(const TestConfig& config, const Scenario& scenario,
                             RunObserver* observer) {
  return Runner(config, Isolation::always()).run_twice(scenario, observer);
}

Violation nondeterminism() {
  return violation_of(
      ViolationKind::nondeterministic,
      "the subject is not deterministic: the same case, run twice, made different writes or "
      "ended differently. Look for clocks, random numbers, addresses and uninitialized bytes");
}

}  // namespace cutpoint
