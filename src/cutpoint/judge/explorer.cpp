#include "cutpoint/judge/explorer.hpp"

#include <algorithm>

namespace cutpoint {
namespace {

bool erases_after_format(const Execution& execution, const Trace& trace) {
  for (std::size_t event = execution.log().opening.end; event < trace.size(); ++event) {
    if (trace[event].kind == EventKind::erase) {
      return true;
    }
  }
  return false;
}

}  // namespace

Explorer::Explorer(Runner& runner, const Faults& faults, std::uint64_t seed)
    : runner_(&runner),
      faults_(faults),
      runs_programs_(runner.stage().rig().target->traits().runs_programs),
      damage_(runner, faults),
      chooser_(runner.simulator().trace()),
      calls_by_type_(runner.stage().rig().target->vocabulary().size()) {
  // The search for damage has its own use for reads.
  faults_.shortcuts.follows_reads = faults.shortcuts.follows_reads && faults.errors == 0;
  for (std::uint32_t crash = 0; crash < faults.crashes; ++crash) {
    levels_.push_back({CrashStates(runner.simulator(), faults, seed)});
  }
}

ScriptEffects Explorer::effects_of(std::span<const Call> script, std::uint32_t first_struck) {
  add_counts(tally_.reached, runner_->stage().take_reached());
  const ScriptEffects effects =
      effects_in(runner_->begin(script, true), runner_->simulator().trace(), first_struck);
  runner_->stage().take_reached();
  return effects;
}

void Explorer::look_only_for(std::string kind, std::uint64_t work_limit) {
  on_failure([wanted = std::move(kind)](const Failure& failure) {
    return !wanted.empty() && failure.violation.kind != wanted;
  });
  limit_work(work_limit);
}

Tally Explorer::take_tally() {
  const Vocabulary& vocabulary = runner_->stage().rig().target->vocabulary();
  for (std::size_t type = 0; type < vocabulary.size(); ++type) {
    if (calls_by_type_[type] > 0) {
      tally_.operations[vocabulary[type].name] = std::exchange(calls_by_type_[type], 0);
    }
  }
  add_counts(tally_.reached, runner_->stage().take_reached());
  return std::exchange(tally_, {});
}

RunRules Explorer::rules() const {
  return {.in_format = faults_.in_format,
          .restart = faults_.restart,
          .counts_calls = faults_.io_errors > 0,
          .compares_last = faults_.shortcuts.compares_last && faults_.errors == 0};
}

/// Runs the script without faults. Null if it fails even so.
Execution* Explorer::begin(std::span<const Call> script, std::uint32_t first_struck, bool counts) {
  script_ = script;
  first_struck_ = first_struck;
  damage_.prepare(script, first_struck);
  Execution& execution = live(0);
  if (counts) {
    ++tally_.cases;
    tally_.longest_script =
        std::max<std::uint64_t>(tally_.longest_script, script.size() - first_struck);
    tally_.changes += execution.log().changes;
    for (const Phase& phase : execution.log().steps) {
      tally_.refusals += phase.refused ? 1 : 0;
    }
    for (const Call& call : script) {
      ++calls_by_type_[call.type];
    }
    tally_.exercised.add(Exercise::erase,
                         runner_->simulator().geometry().type == StorageType::flash &&
                             erases_after_format(execution, runner_->simulator().trace()));
  }
  std::optional<Violation> violation = execution.violation();
  if (!violation && judges_damage(runner_->stage().rig().property)) {
    violation = runner_->control();
  }
  if (!counts) {
    runner_->stage().take_reached();  // the first slice counts this run
  }
  const bool go_on = counts && !violation ? judge(execution, 0) : goes_on(violation, 0);
  return go_on && !violation ? &execution : nullptr;
}

Execution& Explorer::live(std::size_t depth) {
  const bool may_be_struck = depth < levels_.size();
  if (depth == 0) {
    return runner_->begin(script_, may_be_struck);
  }
  return levels_[depth - 1].kill ? runner_->after_kill(depth, script_, may_be_struck)
                                 : runner_->after_crash(depth, script_, may_be_struck);
}

/// Judges the case that ends with `execution`, which has just lived.
bool Explorer::judge(Execution& execution, std::size_t depth) {
  Execution* last_start = nullptr;
  if (runner_->rules().ends_with_restart() && !execution.violation()) {
    last_start = runner_->restart(execution);
    tally_.exercised.add(Exercise::restart, last_start != nullptr && faults_.restart);
    tally_.exercised.add(Exercise::io_errors, execution.log().failed_calls > 0);
  }
  if (read_searches_ > 0) {
    pass_on_reads(execution, depth);
  }
  if (last_start == nullptr) {
    return goes_on(execution.violation(), depth);
  }
  last_start->undo();
  return goes_on(last_start->violation(), depth, faults_.restart);
}

void Explorer::count_state(const Level& level) {
  const CrashPoint& moment = level.moment;
  ++tally_.states;
  tally_.part_way += !moment.in_recovery && !moment.in_format && moment.follows_a_write() ? 1U : 0U;
}

/// Goes forward to a moment, and finds what is at stake in it.
void Explorer::seek(Level& level, const CrashPoint& moment) {
  Execution& execution = *level.struck;
  level.moment = moment;
  level.kill = false;
  level.cuts = {};
  level.durable.reset();
  execution.seek(moment);
  level.crash_states.prepare(execution.pending(), execution.writes_before_call(), moment);
  tally_.exercised.add(Exercise::reorder, level.crash_states.can_reorder());
  tally_.exercised.add(Exercise::tear, level.crash_states.can_tear());
  tally_.exercised.add(Exercise::in_format, moment.in_format);
}

/// A kill differs from a crash that loses nothing only if a later crash can lose what it leaves.
bool Explorer::may_kill(std::size_t depth) const {
  return faults_.kills && faults_.reorder && depth + 1 < levels_.size() &&
         !runner_->simulator().geometry().synchronous &&
         !levels_[depth].struck->pending().writes().empty();
}

std::vector<FailedCall> Explorer::further_failures(const Execution& execution) const {
  const std::vector<FailedCall>& failed = runner_->rules().failed_calls;
  std::vector<FailedCall> further;
  if (failed.size() < faults_.io_errors && !execution.violation()) {
    std::ranges::copy_if(
        execution.log().possible_failures, std::back_inserter(further),
        [&](const FailedCall& call) {
          return call.step >= first_struck_ &&
                 (failed.empty() || std::tie(call.step, call.call) >
                                        std::tie(failed.back().step, failed.back().call));
        });
  }
  return further;
}

/// A crash before a call that fails is the same as without it.
std::uint32_t Explorer::first_step_to_cut() const {
  const std::vector<FailedCall>& failed = runner_->rules().failed_calls;
  return failed.empty() ? first_struck_ : failed.back().step;
}

/// Damages the image that `struck` has left: at its end, or at its crash if there is one.
bool Explorer::exhaust_damage(const Execution& struck, Slice& slice) {
  return damage_.exhaust(struck, slice, tally_, [this](const std::optional<Violation>& violation) {
    return goes_on(violation, faults_.crashes);
  });
}

bool Explorer::sample_damage(const Execution& struck, const FaultDraw& draw) {
  return damage_.sample(struck, draw.place, draw.pattern, tally_,
                        [this](const std::optional<Violation>& violation) {
                          return goes_on(violation, faults_.crashes);
                        });
}

bool Explorer::goes_on(const std::optional<Violation>& violation, std::size_t depth,
                       bool restarts) {
  if (witness_) {
    witness_(present_scenario(depth, restarts), violation ? &*violation : nullptr);
  }
  if (violation) {
    ++violations_met_;
    Failure failure{present_scenario(depth, restarts), *violation};
    if (!passes_over_ || !passes_over_(failure)) {
      failure_ = std::move(failure);
      return false;
    }
  }
  return runner_->work() < work_limit_;
}

Scenario Explorer::present_scenario(std::size_t depth, bool restarts) const {
  Scenario scenario{.script = Script(script_.begin(), script_.end()),
                    .failed_calls = runner_->rules().failed_calls,
                    .in_format = runner_->rules().in_format && depth > 0,
                    .restart = restarts};
  damage_.add_to(scenario);
  for (const Level& level : std::span(levels_).first(depth)) {
    scenario.crashes.push_back(present_crash(level));
  }
  if (runs_programs_ && depth > 0) {
    scenario.script.resize(levels_[0].moment.step + 1);
  }
  return scenario;
}

/// At the earliest cut that leaves the same image.
Crash Explorer::present_crash(const Level& level) {
  if (level.kill) {
    return {.moment = level.moment, .kill = true};
  }
  Crash crash{.moment = level.moment,
              .losses = level.crash_states.losses(),
              .garbage = level.crash_states.garbage().pattern};
  for (std::size_t count = level.cuts.size(); count > 1; --count) {
    const CrashPoint& earlier = level.cuts[count - 2];
    const auto later = std::ranges::find_if(
        crash.losses, [&](const Loss& loss) { return loss.write > earlier.cut; });
    if (crash.losses.end() - later != crash.moment.cut - earlier.cut ||
        std::any_of(later, crash.losses.end(),
                    [](const Loss& loss) { return loss.piece != kWholeWrite; })) {
      break;
    }
    crash.losses.erase(later, crash.losses.end());
    crash.moment = earlier;
  }
  return crash;
}

}  // namespace cutpoint
