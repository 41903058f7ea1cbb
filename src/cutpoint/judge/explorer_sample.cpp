// One placing of crashes and failed calls for each draw.

#include <algorithm>

#include "cutpoint/judge/explorer.hpp"

namespace cutpoint {
namespace {

constexpr double kChanceOfKill = 0.25;
constexpr double kChanceOfFailedCall = 0.35;

}  // namespace

std::optional<Failure> Explorer::sample(std::span<const Call> script, std::uint32_t first_struck,
                                        std::span<const FaultDraw> draws, ShortTail tail) {
  const Runner::RuleScope scope(*runner_, rules());
  Execution* first = begin(script, first_struck, true);
  bool go_on = first != nullptr;
  for (std::size_t i = 0; go_on && i < draws.size(); ++i) {
    if (faults_.crashes == 0 && faults_.errors > 0) {
      go_on = sample_damage(*first, draws[i]);
      continue;
    }
    go_on = sample_faults(*first, draws[i], i < tail.first_draw ? script.size() : tail.calls);
    script_ = script;
    const bool a_call_failed = !std::exchange(runner_->rules().failed_calls, {}).empty();
    if (go_on && a_call_failed) {
      live(0);
    }
  }
  return std::exchange(failure_, std::nullopt);
}

bool Explorer::sample_faults(Execution& first, const FaultDraw& draw, std::size_t tail) {
  chooser_.begin(draw, levels_.size());
  Random random(std::uint64_t{draw.place} << 32U | draw.pattern);
  Execution* execution = &first;
  Execution* second = nullptr;
  bool go_on = sample_failed_calls(first, 0, random);
  for (std::size_t depth = 0; go_on && !execution->violation() && depth < levels_.size() &&
                              sample_crash(*execution, depth, random);
       ++depth) {
    if (depth == 0) {
      script_ = script_.first(std::min(script_.size(), levels_[0].moment.step + 1 + tail));
    }
    count_state(levels_[depth]);
    execution = &live(depth + 1);
    second = depth == 0 ? execution : second;
    go_on = judge(*execution, depth + 1) && sample_failed_calls(*execution, depth + 1, random);
  }
  if (second != nullptr) {
    second->undo();
    if (go_on && faults_.errors > 0 && !second->violation()) {
      go_on = sample_damage(first, {static_cast<std::uint32_t>(random.next()), ~draw.pattern});
    }
  }
  return go_on;
}

/// May live `execution` again, with calls that fail.
bool Explorer::sample_failed_calls(Execution& execution, std::size_t depth, Random& random) {
  std::vector<FailedCall>& failed = runner_->rules().failed_calls;
  while (failed.size() < faults_.io_errors &&
         ((levels_.empty() && failed.empty()) || random.chance(kChanceOfFailedCall))) {
    const std::vector<FailedCall> further = further_failures(execution);
    if (further.empty()) {
      break;
    }
    failed.push_back(further[random.below(further.size())]);
    execution.undo();
    if (!judge(live(depth), depth)) {
      return false;
    }
  }
  return true;
}

/// Puts the image of one crash on the device. False if no crash can strike.
bool Explorer::sample_crash(Execution& execution, std::size_t depth, Random& random) {
  Level& level = levels_[depth];
  level.struck = &execution;
  const std::uint32_t first_step = first_step_to_cut();
  execution.list_moments(first_step, level.moments);
  if (execution.log().failed_calls > 0) {
    // What a failed call has left is mostly lost or mended within a few operations.
    const std::uint64_t last_step =
        first_step + (random.chance(0.75) ? random.below(3) : kAfterReturn);
    std::erase_if(level.moments, [&](const CrashPoint& at) {
      return at.in_recovery || at.in_format || at.step > last_step;
    });
  }
  if (level.moments.empty()) {
    return false;
  }
  const CrashPoint moment = chooser_.choose(execution, level.moments);
  execution.rewind();
  seek(level, moment);
  level.kill = may_kill(depth) && random.chance(kChanceOfKill);
  if (!level.kill) {
    level.crash_states.land_random(chooser_.random());
  }
  tally_.exercised.add(Exercise::kills, level.kill);
  tally_.exercised.add(Exercise::garbage, level.crash_states.garbage().pattern != 0);
  return true;
}

}  // namespace cutpoint
