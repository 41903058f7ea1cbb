#include "cutpoint/judge/explorer.hpp"

#include <algorithm>

namespace cutpoint {

Explorer::Explorer(Runner& runner, const Faults& faults, std::uint64_t seed)
    : runner_(&runner),
      faults_(faults),
      damage_(runner, faults),
      calls_by_type_(runner.stage().rig().target->vocabulary().size()) {
  for (std::uint32_t crash = 0; crash < faults.crashes; ++crash) {
    levels_.push_back({CrashStates(runner.simulator(), faults, seed)});
  }
}

std::optional<Failure> Explorer::exhaust(std::span<const Call> script, std::uint32_t first_struck,
                                         Slice slice) {
  if (Execution* execution = begin(script, first_struck, slice.is_first())) {
    if (faults_.crashes > 0) {
      exhaust_crashes(*execution, 0, slice);
    } else if (faults_.errors > 0) {
      exhaust_damage(*execution, slice);
    }
  }
  return std::exchange(failure_, std::nullopt);
}

std::optional<Failure> Explorer::sample(std::span<const Call> script, std::uint32_t first_struck,
                                        std::span<const FaultDraw> draws) {
  Execution* execution = begin(script, first_struck, true);
  for (std::size_t i = 0; execution != nullptr && i < draws.size(); ++i) {
    if (faults_.crashes > 0 ? !sample_crashes(*execution, draws[i])
                            : faults_.errors > 0 && !sample_damage(*execution, draws[i])) {
      break;
    }
  }
  return std::exchange(failure_, std::nullopt);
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
  tally_.reached = runner_->stage().take_reached();
  return std::exchange(tally_, {});
}

/// Runs the script without faults. Null if it fails even so.
Execution* Explorer::begin(std::span<const Call> script, std::uint32_t first_struck, bool counts) {
  script_ = script;
  first_struck_ = first_struck;
  damage_.prepare(script, first_struck);
  Execution& execution = runner_->begin(script, faults_.crashes > 0);
  std::optional<Violation> violation = execution.violation();
  if (!violation && judges_damage(runner_->stage().rig().property)) {
    violation = runner_->control();
  }
  if (counts) {
    ++tally_.cases;
    tally_.changes += execution.log().changes;
    for (const Phase& phase : execution.log().steps) {
      tally_.refusals += phase.refused ? 1 : 0;
    }
    for (const Call& call : script) {
      ++calls_by_type_[call.type];
    }
  } else {
    runner_->stage().take_reached();  // the first slice counts this run
  }
  return goes_on(violation, 0) && !violation ? &execution : nullptr;
}

bool Explorer::exhaust_crashes(Execution& execution, std::size_t depth, Slice& slice) {
  Level& level = levels_[depth];
  const bool strikes_again = depth + 1 < levels_.size();
  const auto visit_image = [&] {
    Execution& next = judge_crash(depth, strikes_again);
    bool go_on = goes_on(next.violation(), depth + 1);
    if (go_on && strikes_again && !next.violation()) {
      Slice everything;
      go_on = exhaust_crashes(next, depth + 1, everything);
    }
    next.undo();
    if (Slice everything; go_on && faults_.errors > 0 && !next.violation()) {
      go_on = exhaust_damage(execution, everything);
    }
    return go_on;
  };
  const CrashStates::Visit visit = std::cref(visit_image);

  execution.list_moments(first_struck_, level.moments);
  execution.rewind();
  for (const CrashPoint& moment : level.moments) {
    level.moment = moment;
    execution.seek(moment);
    level.crash_states.prepare(execution.pending(), execution.writes_before_call(), moment);
    tally_.sampled_cuts += level.crash_states.is_complete() || !slice.is_first() ? 0U : 1U;
    if (!level.crash_states.for_each(slice, visit)) {
      return false;
    }
  }
  return true;
}

Execution& Explorer::judge_crash(std::size_t depth, bool may_be_struck) {
  const CrashPoint& moment = levels_[depth].moment;
  ++tally_.states;
  tally_.part_way += !moment.in_recovery && moment.follows_a_write() ? 1U : 0U;
  return runner_->after_crash(depth + 1, script_, may_be_struck);
}

bool Explorer::sample_crashes(Execution& first, const FaultDraw& draw) {
  Random random(draw.pattern);
  Execution* execution = &first;
  Execution* second = nullptr;
  bool go_on = true;
  for (std::size_t depth = 0; depth < levels_.size() && !execution->violation() && go_on; ++depth) {
    Level& level = levels_[depth];
    execution->list_moments(first_struck_, level.moments);
    // Recovery has few of the moments and most of the second crashes worth trying.
    const auto in_recovery =
        static_cast<std::size_t>(std::count_if(level.moments.begin(), level.moments.end(),
                                               [](const CrashPoint& m) { return m.in_recovery; }));
    const std::size_t choices =
        in_recovery > 0 && random.chance(0.5) ? in_recovery : level.moments.size();
    if (choices == 0) {
      break;
    }
    level.moment = level.moments[(depth == 0 ? draw.place : random.next()) % choices];
    execution->rewind();
    execution->seek(level.moment);
    level.crash_states.prepare(execution->pending(), execution->writes_before_call(), level.moment);
    level.crash_states.land_random(random);
    execution = &judge_crash(depth, depth + 1 < levels_.size());
    second = depth == 0 ? execution : second;
    go_on = goes_on(execution->violation(), depth + 1);
  }
  if (second != nullptr) {
    second->undo();
    if (go_on && faults_.errors > 0 && !second->violation()) {
      go_on = sample_damage(first, {static_cast<std::uint32_t>(random.next()), ~draw.pattern});
    }
  }
  return go_on;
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

bool Explorer::goes_on(const std::optional<Violation>& violation, std::size_t crashes) {
  if (witness_) {
    witness_(present_scenario(crashes), violation ? &*violation : nullptr);
  }
  if (violation) {
    Failure failure{present_scenario(crashes), *violation};
    if (!passes_over_ || !passes_over_(failure)) {
      failure_ = std::move(failure);
      return false;
    }
  }
  return runner_->work() < work_limit_;
}

Scenario Explorer::present_scenario(std::size_t crashes) const {
  Scenario scenario{Script(script_.begin(), script_.end())};
  damage_.add_to(scenario);
  for (const Level& level : std::span(levels_).first(crashes)) {
    scenario.crashes.push_back({level.moment, level.crash_states.losses()});
  }
  return scenario;
}

}  // namespace cutpoint
