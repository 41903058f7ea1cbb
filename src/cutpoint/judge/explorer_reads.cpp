// Lets one run stand for all the images that agree on what it, and the runs after it, have read.

#include <algorithm>

#include "cutpoint/judge/explorer.hpp"

namespace cutpoint {
namespace {

/// Once a program has failed at a cut, a sample finds its other causes for far fewer runs.
constexpr std::uint64_t kRunsAfterFailure = 24;

}  // namespace

/// With `reorder`, a cut has the images of the one before it, unless something became certain.
std::vector<std::span<const CrashPoint>> Explorer::group_cuts(const Level& level) const {
  const Trace& trace = runner_->simulator().trace();
  const bool joins = faults_.shortcuts.follows_reads && faults_.reorder &&
                     !runner_->simulator().geometry().synchronous;
  std::vector<std::span<const CrashPoint>> groups;
  groups.reserve(level.moments.size());
  const Phase* phase = nullptr;
  std::size_t event = 0;
  std::uint32_t writes = 0;
  for (const CrashPoint& moment : level.moments) {
    bool is_apart = true;
    if (joins && moment.cut != kAfterReturn) {
      const Phase* own = &level.struck->phase_at(moment);
      is_apart = std::exchange(phase, own) != own;
      if (is_apart) {
        event = own->begin;
        writes = 0;
      }
      for (; writes < moment.cut; ++event) {
        is_apart = is_apart || trace[event].is_sync() || trace[event].kind == EventKind::print;
        writes += trace[event].is_sync() ? 0U : 1U;
      }
    }
    if (is_apart) {
      groups.emplace_back(&moment, 1);
    } else {
      groups.back() = {groups.back().data(), groups.back().size() + 1};
    }
  }
  return groups;
}

ReadSearch::Outcome Explorer::cover_by_reads(std::size_t depth, std::uint64_t tried_before) {
  using Outcome = ReadSearch::Outcome;
  Level& level = levels_[depth];
  CrashStates& states = level.crash_states;
  Simulator& simulator = runner_->simulator();
  const bool is_complete = states.is_complete();
  ReadSearch::Limits limits{~std::uint64_t{0}, ~std::size_t{0}, runs_programs_};
  if (!is_complete) {
    const std::uint64_t budget = std::uint64_t{1} << faults_.max_pending;
    limits.runs = runs_programs_ ? budget / 4 : budget * 16;
    limits.places = faults_.max_pending + (faults_.crashes == 1 ? 2 : 0);
  }
  const std::uint64_t met_before = violations_met_;
  std::uint64_t runs = tried_before;
  const auto search = [&] {
    level.follows_reads = true;
    ++read_searches_;
    simulator.note_reads(true);
    std::uint64_t runs_after_failure = 0;
    bool gave_up = false;
    const Outcome outcome = level.search.cover(simulator, states, limits, [&] {
      gave_up = runs_programs_ && !is_complete && violations_met_ > met_before &&
                ++runs_after_failure > kRunsAfterFailure;
      return !gave_up && try_image(depth);
    });
    simulator.note_reads(--read_searches_ > 0);
    level.follows_reads = false;
    runs += level.search.runs();
    return gave_up ? Outcome::too_many : outcome;
  };
  if (const Outcome outcome = search(); outcome != Outcome::covered) {
    return outcome;
  }

  const std::optional<std::uint64_t> count = states.count();
  const std::uint32_t garbage = states.garbage().pattern;
  // Images that read alike fail alike, but at another cut another write may be to blame.
  if (const auto cuts = level.cuts;
      violations_met_ > met_before && cuts.size() > 1 && is_complete && !runs_programs_) {
    level.struck->rewind();
    for (const CrashPoint& moment : cuts.first(cuts.size() - 1)) {
      seek(level, moment);
      states.set_garbage(garbage);
      if (search() == Outcome::stopped) {
        return Outcome::stopped;
      }
    }
  }
  // An image with garbage is one of those that have been counted without it.
  if (garbage == 0) {
    tally_.add_implied(std::max(count.value_or(runs), runs) - runs);
  }
  return Outcome::covered;
}

/// Tells each search in progress what `execution`, and the restart after it, have read of its
/// image.
void Explorer::pass_on_reads(const Execution& execution, std::size_t depth) {
  Simulator& simulator = runner_->simulator();
  ReadLog reads;
  WrittenPlaces own;
  std::size_t event = execution.first_event();
  for (const DeviceRead& read : simulator.reads()) {
    for (; event < std::min(read.after_events, simulator.trace().size()); ++event) {
      own.add(simulator.trace(), event);
    }
    own.pass_through(read, reads);
  }
  simulator.reads().clear();

  for (std::size_t waiting = read_searches_;;) {
    Level& level = levels_[--depth];
    if (level.follows_reads) {
      for (DeviceRead& read : reads) {
        level.search.note(read);
        if (read.kind == DeviceRead::Kind::room) {
          read.size -= std::min(read.size, level.search.room_at_stake());
        }
      }
      if (--waiting == 0) {
        return;
      }
    }
    const WrittenPlaces& durable = durable_places(level);
    for (const DeviceRead& read : std::exchange(reads, {})) {
      durable.pass_through(read, reads);
    }
  }
}

const WrittenPlaces& Explorer::durable_places(Level& level) const {
  if (level.durable) {
    return *level.durable;
  }
  WrittenPlaces& durable = level.durable.emplace();
  const PendingWrites& pending = level.struck->pending();
  auto next_pending = pending.writes().begin();
  // A sync that fails may take back writes, which are then neither pending nor durable.
  const bool is_certain = runner_->rules().failed_calls.empty();
  for (std::size_t event = level.struck->first_event(); is_certain && event < pending.next_event();
       ++event) {
    while (next_pending != pending.writes().end() && next_pending->event < event) {
      ++next_pending;
    }
    if (next_pending == pending.writes().end() || next_pending->event != event) {
      durable.add(runner_->simulator().trace(), event);
    }
  }
  return durable;
}

}  // namespace cutpoint
