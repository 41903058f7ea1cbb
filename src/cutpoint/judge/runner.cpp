#include "cutpoint/judge/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/crash/crash_image.hpp"
#include "cutpoint/crash/profiles.hpp"

namespace cutpoint {
namespace {

/// Of this many executions that could compare less, one compares after every operation.
constexpr std::uint32_t kFullComparisonEvery = 16;

void check_order(const Scenario& scenario) {
  std::optional<std::uint32_t> previous;
  for (const Crash& crash : scenario.crashes) {
    const CrashPoint& moment = crash.moment;
    if (moment.in_format) {
      if (!scenario.in_format || previous || moment.cut == kAfterReturn ||
          moment.in_recovery == (&crash == scenario.crashes.data())) {
        throw InvalidScenario("format_crashes: a crash is out of place");
      }
      continue;
    }
    const bool follows = moment.in_recovery ? previous == moment.step && moment.cut != kAfterReturn
                                            : previous < moment.step;
    if (!follows || moment.step >= scenario.script.size()) {
      throw InvalidScenario(fmt::format("script[{}]: a crash is out of place", moment.step));
    }
    previous = moment.step;
  }
}

std::string place_in_file(const CrashPoint& moment) {
  return moment.in_format ? "format_crashes" : fmt::format("script[{}]", moment.step);
}

void check_cut(const Execution& execution, const Crash& crash, const Geometry& geometry) {
  const CrashPoint& moment = crash.moment;
  const auto reject = [&](std::string_view why) {
    throw InvalidScenario(fmt::format("{}: {}", place_in_file(moment), why));
  };
  if (!moment.in_format && !moment.in_recovery &&
      moment.step - execution.plan().first_step >= execution.log().steps.size()) {
    reject("the subject has stopped before this operation");
  }
  if (moment.in_format && !moment.in_recovery && !execution.plan().in_format) {
    reject("the setup of a program is never cut");
  }
  const std::uint32_t writes = execution.count_writes(execution.phase_at(moment));
  if (moment.cut != kAfterReturn && moment.cut > writes) {
    reject(fmt::format("there is no cut {}: {} makes {}", moment.cut,
                       moment.in_recovery ? "the recovery"
                       : moment.in_format ? "format"
                                          : "the operation",
                       counted(writes, "write")));
  }
  if ((crash.kill || rules_of(geometry.profile).size_lead == SizeLead::none) &&
      execution.splits_an_append(moment)) {
    reject(fmt::format("cut {} falls between the size and the data of one write", moment.cut));
  }
}

}  // namespace

Runner::Runner(const TestConfig& config, Isolation isolation) : executor_(config, isolation) {}

Runner::RuleScope::RuleScope(Runner& runner, RunRules rules)
    : runner_(&runner), outer_(std::exchange(runner.rules_, std::move(rules))) {
  runner.rules_.in_format = runner.rules_.in_format && !runner.runs_programs_;
}

std::optional<Violation> Runner::run(const Scenario& scenario, RunObserver* observer) {
  check_order(scenario);
  const RuleScope scope(*this, {.in_format = scenario.in_format,
                                .restart = scenario.restart,
                                .counts_calls = !scenario.failed_calls.empty(),
                                .failed_calls = scenario.failed_calls});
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
    const auto script = std::span(scenario.script)
                            .first(crash == nullptr          ? scenario.script.size()
                                   : crash->moment.in_format ? 0
                                                             : crash->moment.step + 1);
    Execution& execution = depth == 0 ? begin(script, true)
                           : scenario.crashes[depth - 1].kill
                               ? after_kill(depth, script, crash != nullptr)
                               : after_crash(depth, script, crash != nullptr);
    if (execution.violation() || crash == nullptr) {
      observer.lived(simulator(), execution, nullptr);
      Execution* last = execution.violation() ? nullptr : restart(execution);
      if (last == nullptr) {
        return execution.violation();
      }
      observer.lived(simulator(), *last, nullptr);
      return last->violation();
    }
    strike(execution, *crash, observer);
    if (scenario.has_damage()) {
      return run_damaged_crash(scenario, observer);
    }
  }
}

void Runner::strike(Execution& execution, const Crash& crash, RunObserver& observer) {
  const Geometry& geometry = simulator().geometry();
  check_cut(execution, crash, geometry);
  observer.lived(simulator(), execution, &crash);
  execution.rewind();
  execution.seek(crash.moment);
  if (!is_possible_state(simulator(), execution.pending(), execution.writes_before_call(),
                         crash.losses)) {
    throw InvalidScenario(fmt::format(
        "{}: no crash of {} loses just these writes", place_in_file(crash.moment),
        geometry.type == StorageType::disk ? name_of(geometry.profile) : "flash with `in_order`"));
  }
  const Memory::Mark durable = simulator().memory().mark();
  execution.land_image(crash);
  observer.crashed(simulator(), execution, crash);
  if (crash.kill) {
    simulator().memory().roll_back(durable);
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
  shortened_ = 0;
  return live(0, {.script = script,
                  .damage = damage,
                  .may_be_struck = may_be_struck,
                  .lists_sites = judges_damage(executor_.rig().property),
                  .in_format = rules_.in_format});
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

[[gnu::flatten]] Execution& Runner::after_crash(std::size_t depth, std::span<const Call> script,
                                                bool may_be_struck) {
  const Execution& crashed = *executions_[depth - 1];
  if (executor_.rig().property == Property::detection) {
    return live(depth, {.opening = Startup::inspect, .allowed = &crashed.allowed()});
  }
  return live(depth, plan_recovery(depth, script, may_be_struck));
}

Execution& Runner::after_kill(std::size_t depth, std::span<const Call> script, bool may_be_struck) {
  ExecutionPlan plan = plan_recovery(depth, script, may_be_struck);
  plan.after_kill = true;
  return live(depth, plan);
}

ExecutionPlan Runner::plan_recovery(std::size_t depth, std::span<const Call> script,
                                    bool may_be_struck) const {
  const Execution& crashed = *executions_[depth - 1];
  return {.opening = Startup::recover,
          .allowed = &crashed.allowed(),
          .script = runs_programs_ ? script.first(crashed.next_step()) : script,
          .first_step = crashed.next_step(),
          .may_be_struck = may_be_struck,
          .previous = &crashed,
          .may_format = crashed.may_be_unformatted()};
}

Execution* Runner::restart(Execution& ended) {
  if (!rules_.ends_with_restart() || (ended.log().steps.empty() && !ended.has_written())) {
    return nullptr;
  }
  if (!last_start_) {
    last_start_ = std::make_unique<Execution>(executor_);
  }
  const ReferenceModel& allowed = ended.allowed_at_end();
  ExecutionPlan plan{.opening = Startup::recover,
                     .allowed = &allowed,
                     .script = ended.plan().script.first(ended.next_step()),
                     .first_step = ended.next_step(),
                     .previous = &ended,
                     .is_restart = true};
  live_in(*last_start_, plan);
  return last_start_.get();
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
  plan.will_restart = rules_.ends_with_restart();
  plan.counts_calls = rules_.counts_calls;
  plan.failed_calls = rules_.failed_calls;
  // If to read the contents writes, then to leave it out would make another case.
  plan.compares_last = rules_.compares_last && depth > 0 && !plan.may_be_struck &&
                       plan.first_step + 1 < plan.script.size() && !rules_.counts_calls &&
                       !executions_[0]->log().wrote_while_read &&
                       ++shortened_ % kFullComparisonEvery != 0;
  const std::size_t reads = simulator().reads().size();
  live_in(execution, plan);
  if (plan.compares_last && (execution.violation() || execution.log().wrote_while_read)) {
    execution.undo();
    simulator().reads().resize(reads);
    plan.compares_last = false;
    live_in(execution, plan);
  }
  return execution;
}

void Runner::live_in(Execution& execution, ExecutionPlan& plan) {
  plan.traced = plan.may_be_struck || digest_.has_value() || simulator().notes_reads();
  execution.live(plan);
  work_ += execution.log().work;
  if (digest_) {
    add_to_digest(execution);
  }
}

[[gnu::noinline]] void Runner::add_to_digest(const Execution& execution) {
  const Trace& trace = simulator().trace();
  std::uint64_t digest = *digest_;
  for (std::size_t index = execution.first_event(); index < trace.size(); ++index) {
    const Event& event = trace[index];
    const std::array<std::uint64_t, 4> fields{static_cast<std::uint64_t>(event.kind), event.segment,
                                              event.offset, event.size};
    digest = hash_bytes(trace.data(event), hash_bytes(bytes_of(fields), digest));
  }
  for (const Phase& phase : execution.log().steps) {
    digest = hash_bytes(bytes_of(std::array{phase.refused, phase.failed}), digest);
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
