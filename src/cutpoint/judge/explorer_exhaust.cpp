// Every placing of crashes and failed calls in one script.

#include <algorithm>

#include "cutpoint/judge/explorer.hpp"

namespace cutpoint {
namespace {

/// So few images are tried sooner one by one than by noting what is read of them.
constexpr std::uint64_t kFewImages = 8;

}  // namespace

std::optional<Failure> Explorer::exhaust(std::span<const Call> script, std::uint32_t first_struck,
                                         Slice slice) {
  const Runner::RuleScope scope(*runner_, rules());
  if (Execution* execution = begin(script, first_struck, slice.is_first())) {
    if (faults_.crashes == 0 && faults_.errors > 0) {
      exhaust_damage(*execution, slice);
    } else {
      exhaust_after(*execution, 0, slice);
    }
  }
  return std::exchange(failure_, std::nullopt);
}

/// The further faults that can strike an execution which has been judged. It is undone.
bool Explorer::exhaust_after(Execution& execution, std::size_t depth, Slice& slice) {
  bool go_on =
      execution.violation() || depth == levels_.size() || exhaust_crashes(execution, depth, slice);
  execution.undo();
  if (faults_.io_errors == 0) {
    return go_on;
  }
  std::vector<FailedCall>& failed = runner_->rules().failed_calls;
  const std::vector<FailedCall> further = further_failures(execution);
  for (std::size_t i = 0; go_on && i < further.size(); ++i) {
    failed.push_back(further[i]);
    Execution& again = live(depth);
    if (slice.is_first()) {
      go_on = judge(again, depth);
    }
    go_on = go_on && exhaust_after(again, depth, slice);
    again.undo();
    failed.pop_back();
  }
  return go_on;
}

bool Explorer::exhaust_crashes(Execution& execution, std::size_t depth, Slice& slice) {
  Level& level = levels_[depth];
  level.struck = &execution;
  const std::vector<FailedCall>& failed = runner_->rules().failed_calls;
  const bool a_call_fails = !failed.empty() && failed.back().step >= execution.plan().first_step;
  execution.list_moments(first_step_to_cut(), level.moments);
  if (a_call_fails) {
    std::erase_if(level.moments,
                  [](const CrashPoint& at) { return at.in_recovery || at.in_format; });
  }
  std::vector<std::span<const CrashPoint>> groups = group_cuts(level);
  if (runs_programs_) {
    std::ranges::reverse(groups);  // most is at stake at the end
  }
  level.last_cut_was_covered = !execution.plan().after_kill;
  execution.rewind();
  for (const std::span<const CrashPoint> cuts : groups) {
    // A sync that fails takes back writes that an earlier cut has taken as durable.
    if (runs_programs_ || a_call_fails) {
      execution.rewind();
      level.last_cut_was_covered = false;
    }
    if (!exhaust_cuts(depth, cuts, slice)) {
      return false;
    }
  }
  return true;
}

/// The crashes at some cuts, of which the last has all the images of the others.
bool Explorer::exhaust_cuts(std::size_t depth, std::span<const CrashPoint> cuts, Slice& slice) {
  Level& level = levels_[depth];
  seek(level, cuts.back());
  if (!cover(depth, cuts, slice) || (faults_.garbage && !exhaust_garbage(depth, cuts, slice))) {
    return false;
  }
  if (!faults_.kills || depth + 1 == levels_.size()) {
    return true;
  }
  if (cuts.size() > 1) {
    level.struck->rewind();
  }
  return std::ranges::all_of(cuts, [&](const CrashPoint& moment) {
    seek(level, moment);
    if (!may_kill(depth) || !slice.takes_next_block()) {
      return true;
    }
    level.kill = true;
    tally_.exercised.add(Exercise::kills);
    return try_image(depth);
  });
}

/// Garbage on flash is in the call that is cut, so there each cut has images of its own.
bool Explorer::exhaust_garbage(std::size_t depth, std::span<const CrashPoint> cuts, Slice& slice) {
  Level& level = levels_[depth];
  const Geometry& geometry = runner_->simulator().geometry();
  const std::size_t together = geometry.type == StorageType::flash ? 1 : cuts.size();
  const bool was_covered = level.last_cut_was_covered;
  if (together < cuts.size()) {
    level.struck->rewind();
  }
  for (; !cuts.empty(); cuts = cuts.subspan(together)) {
    for (std::uint32_t pattern = 1; pattern <= count_garbage_patterns(geometry); ++pattern) {
      seek(level, cuts[together - 1]);
      if (!level.crash_states.can_hold_garbage()) {
        break;
      }
      tally_.exercised.add(Exercise::garbage);
      level.crash_states.set_garbage(pattern);
      if (!cover(depth, cuts.first(together), slice)) {
        return false;
      }
    }
  }
  level.last_cut_was_covered = was_covered;
  return true;
}

/// Every image of the last of `cuts`, which has been sought, or else a sample at each of them.
bool Explorer::cover(std::size_t depth, std::span<const CrashPoint> cuts, Slice& slice) {
  Level& level = levels_[depth];
  CrashStates& states = level.crash_states;
  level.cuts = cuts;
  if (cuts.size() > 1) {
    states.let_last_be_lost();
  }
  if (!faults_.shortcuts.follows_reads || states.count().value_or(kMostStates) <= kFewImages) {
    return enumerate(depth, slice);
  }
  // All slices must go on alike, and only one of them learns how this search ends.
  level.last_cut_was_covered = false;
  if (runs_programs_ && depth == 0 && cuts.size() > faults_.max_pending && !states.is_complete()) {
    return sample_then_cover(depth, slice);
  }
  if (!slice.takes_next_block()) {
    return true;
  }
  if (const ReadSearch::Outcome outcome = cover_by_reads(depth, 0);
      outcome != ReadSearch::Outcome::too_many) {
    return outcome == ReadSearch::Outcome::covered;
  }
  const std::uint32_t garbage = states.garbage().pattern;
  level.struck->rewind();
  for (const CrashPoint& moment : runs_programs_ ? cuts.last(1) : cuts) {
    seek(level, moment);
    states.set_garbage(garbage);
    if (Slice everything; !enumerate(depth, everything)) {
      return false;
    }
  }
  level.last_cut_was_covered = false;
  return true;
}

/// For a program that writes much with no sync. All slices share the sample, which has the
/// likeliest failures. It costs the search by reads nothing, since a checker's runs are remembered.
bool Explorer::sample_then_cover(std::size_t depth, Slice& slice) {
  CrashStates& states = levels_[depth].crash_states;
  if (!states.for_each(slice, [this, depth] { return try_image(depth); })) {
    return false;
  }
  if (!slice.takes_next_block()) {
    return true;
  }
  std::uint64_t sampled = 0;
  Slice everything;
  states.for_each(everything, [&sampled] {
    ++sampled;
    return true;
  });
  const ReadSearch::Outcome outcome = cover_by_reads(depth, sampled);
  if (outcome == ReadSearch::Outcome::too_many) {
    ++tally_.sampled_cuts;
    tally_.lower_bound_to(states.sample_bound());
  }
  return outcome != ReadSearch::Outcome::stopped;
}

bool Explorer::enumerate(std::size_t depth, Slice& slice) {
  Level& level = levels_[depth];
  CrashStates& states = level.crash_states;
  if (!std::exchange(level.last_cut_was_covered, states.is_complete())) {
    states.let_last_be_lost();
  }
  if (!states.is_complete() && slice.is_first()) {
    ++tally_.sampled_cuts;
    tally_.lower_bound_to(states.sample_bound());
  }
  const auto visit = [this, depth] { return try_image(depth); };
  return states.for_each(slice, std::cref(visit));
}

/// Judges the image that the crash at `depth` has left, and all that can follow it.
bool Explorer::try_image(std::size_t depth) {
  const Level& level = levels_[depth];
  count_state(level);
  Execution& next = live(depth + 1);
  bool go_on = judge(next, depth + 1);
  Slice everything;
  if (go_on && (depth + 1 < levels_.size() || faults_.io_errors > 0)) {
    return exhaust_after(next, depth + 1, everything);
  }
  next.undo();
  if (go_on && faults_.errors > 0 && !next.violation()) {
    go_on = exhaust_damage(*level.struck, everything);
  }
  return go_on;
}

}  // namespace cutpoint
