#include "cutpoint/crash/crash_states.hpp"

#include <algorithm>

namespace cutpoint {
namespace {

/// The subsets of this many last units make one block of a Slice.
constexpr std::size_t kBlockUnits = 8;
constexpr int kRandomPatterns = 24;

}  // namespace

void CrashStates::list_pending(const PendingWrites& pending, std::int64_t writes_before_call,
                               std::vector<Candidate>& writes) {
  writes.clear();
  for (const PendingWrites::Write& write : pending.writes()) {
    writes.push_back({write.event, write.ordinal - writes_before_call});
  }
}

void CrashStates::prepare(PendingWrites& pending, std::int64_t writes_before_call,
                          const CrashPoint& moment) {
  if (!faults_.reorder) {
    pending.settle(faults_.tear && moment.follows_a_write() ? 1 : 0);
  }
  list_pending(pending, writes_before_call, candidates_);
  prepare(candidates_, moment.follows_a_write());
}

void CrashStates::prepare(std::span<const Candidate> writes, bool last_lands) {
  last_lands_ = last_lands && !writes.empty();
  writes_.clear();
  pieces_.clear();
  for (const Candidate& write : writes) {
    writes_.push_back({write.event, {write.number}});
    const std::uint32_t count =
        faults_.tear ? count_pieces(simulator_->geometry(), simulator_->trace()[write.event]) : 1;
    for (std::uint32_t piece = 0; piece < count; ++piece) {
      pieces_.push_back({write.event, {write.number, count == 1 ? kWholeWrite : piece}});
    }
  }
}

bool CrashStates::for_each(Slice& slice, const Visit& visit) {
  slice_ = &slice;
  visit_ = &visit;
  const Memory::Mark mark = simulator_->memory().mark();
  bool go_on = true;
  if (is_complete()) {
    units_ = &pieces_;
    go_on = descend(0);
  } else {
    units_ = &writes_;
    go_on = writes_.size() <= faults_.max_pending ? descend(0) : sample(writes_);
    go_on = go_on && (pieces_.size() == writes_.size() || sample(pieces_));
  }
  simulator_->memory().roll_back(mark);
  return go_on;
}

/// Every subset of the units from `index` on. Each image costs one landing and one undo on average.
bool CrashStates::descend(std::size_t index) {
  Units& units = *units_;
  const std::size_t block_start = units.size() - std::min(units.size(), kBlockUnits);
  if (index == block_start && !slice_->takes_next_block()) {
    return true;
  }
  if (index == units.size()) {
    return lacks_last_write() || (*visit_)();
  }
  Unit& unit = units[index];
  const Memory::Mark mark = simulator_->memory().mark();
  unit.kept = true;
  land(*simulator_, unit.event, unit.loss.piece);
  if (!descend(index + 1)) {
    return false;
  }
  simulator_->memory().roll_back(mark);
  unit.kept = false;
  return descend(index + 1);
}

/// Each prefix, each unit dropped, each unit kept alone, and some patterns drawn at random.
bool CrashStates::sample(Units& units) {
  units_ = &units;
  const auto try_pattern = [&](auto keeps) {
    for (std::size_t i = 0; i < units.size(); ++i) {
      units[i].kept = keeps(i);
    }
    return try_kept();
  };
  for (std::size_t chosen = 0; chosen <= units.size(); ++chosen) {
    if (!try_pattern([&](std::size_t i) { return i < units.size() - chosen; })) {
      return false;
    }
  }
  for (std::size_t chosen = 0; chosen < units.size(); ++chosen) {
    if (!try_pattern([&](std::size_t i) { return i != chosen; }) ||
        !try_pattern([&](std::size_t i) { return i == chosen; })) {
      return false;
    }
  }
  Random random(seed_ ^ (units.back().event * units.size()));
  for (int drawn = 0; drawn < kRandomPatterns; ++drawn) {
    draw_pattern(random);
    if (!try_kept()) {
      return false;
    }
  }
  return true;
}

bool CrashStates::try_kept() {
  if (lacks_last_write() || !slice_->takes_next_block()) {
    return true;
  }
  const Memory::Mark mark = simulator_->memory().mark();
  land_kept();
  const bool go_on = (*visit_)();
  simulator_->memory().roll_back(mark);
  return go_on;
}

bool CrashStates::lacks_last_write() const {
  if (!last_lands_) {
    return false;
  }
  const std::size_t last = units_->back().event;
  for (auto unit = units_->rbegin(); unit != units_->rend() && unit->event == last; ++unit) {
    if (unit->kept) {
      return false;
    }
  }
  return true;
}

void CrashStates::draw_pattern(Random& random) {
  Units& units = *units_;
  if (units.empty()) {
    return;
  }
  enum class Shape : std::uint8_t { one_dropped, prefix, suffix, half_kept, most_kept, count };
  const auto shape = static_cast<Shape>(random.below(static_cast<std::uint64_t>(Shape::count)));
  const std::size_t chosen = random.below(units.size());
  for (std::size_t i = 0; i < units.size(); ++i) {
    units[i].kept = shape == Shape::one_dropped ? i != chosen
                    : shape == Shape::prefix    ? i < chosen
                    : shape == Shape::suffix    ? i >= chosen
                                             : random.chance(shape == Shape::half_kept ? 0.5 : 0.9);
  }
  if (lacks_last_write()) {
    units.back().kept = true;
  }
}

void CrashStates::land_random(Random& random) {
  units_ = random.chance(0.5) ? &pieces_ : &writes_;
  if (random.chance(0.85)) {
    draw_pattern(random);
  }
  land_kept();
}

void CrashStates::land_kept() {
  for (const Unit& unit : *units_) {
    if (unit.kept) {
      land(*simulator_, unit.event, unit.loss.piece);
    }
  }
}

std::vector<Loss> CrashStates::losses() const {
  std::vector<Loss> losses;
  for (auto first = units_->begin(); first != units_->end();) {
    const auto end = std::find_if(first, units_->end(),
                                  [&](const Unit& unit) { return unit.event != first->event; });
    if (std::none_of(first, end, [](const Unit& unit) { return unit.kept; })) {
      losses.push_back({first->loss.write});
      first = end;
    }
    for (; first != end; ++first) {
      if (!first->kept) {
        losses.push_back(first->loss);
      }
    }
  }
  return losses;
}

}  // namespace cutpoint
