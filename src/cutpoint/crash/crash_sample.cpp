// The images that are tried where a cut has too many to try them all.

#include <algorithm>

#include "cutpoint/crash/crash_states.hpp"

namespace cutpoint {
namespace {

constexpr int kRandomPatterns = 24;

}  // namespace

/// The crashes of a case multiply, so they share the budget.
std::uint32_t CrashStates::sample_bound() const {
  const std::uint64_t budget =
      (std::uint64_t{1} << (faults_.max_pending / std::max(faults_.crashes, 1U))) / 4;
  const StorageType type = simulator_->geometry().type;
  const std::uint64_t pieces = pieces_.size();
  std::uint32_t bound = 1;
  std::uint64_t subsets = pieces;
  for (std::uint64_t images = 2 * pieces;
       (type == StorageType::disk || type == StorageType::flash) && 2UL * bound < pieces; ++bound) {
    subsets = subsets * (pieces - bound) / (bound + 1);
    images += 2 * subsets;
    if (images > budget) {
      break;
    }
  }
  return bound;
}

/// Each prefix, each small set of pieces dropped or kept alone, and some patterns drawn at random.
bool CrashStates::sample() {
  const PieceId size = graph().size();
  for (PieceId dropped = 0; dropped <= size; ++dropped) {
    std::fill(std::fill_n(kept_.begin(), size - dropped, 1), kept_.end(), 0);
    if (!try_kept(true)) {
      return false;
    }
  }
  for (std::uint32_t count = 1; count <= (whole_ ? 1 : sample_bound()); ++count) {
    subset_.clear();
    if (!try_subsets(0, count)) {
      return false;
    }
  }
  Random random(seed_ ^ (writes_.back().event * size));
  for (int drawn = 0; drawn < kRandomPatterns; ++drawn) {
    if (!try_kept(draw_pattern(random))) {
      return false;
    }
  }
  return true;
}

/// Adds `count` pieces from `first` on to `subset_`, in every way.
bool CrashStates::try_subsets(PieceId first, std::uint32_t count) {
  if (count == 0) {
    const auto try_subset = [this](bool lost) {
      std::fill(kept_.begin(), kept_.end(), lost ? 1 : 0);
      for (const PieceId piece : subset_) {
        kept_[piece] = lost ? 0 : 1;
      }
      return try_kept(lost);
    };
    return try_subset(true) && try_subset(false);
  }
  for (PieceId piece = first; piece + count <= graph().size(); ++piece) {
    subset_.push_back(piece);
    if (!try_subsets(piece + 1, count - 1)) {
      return false;
    }
    subset_.pop_back();
  }
  return true;
}

bool CrashStates::try_kept(bool losses_win) {
  if (!slice_->takes_next_block()) {
    return true;
  }
  obey_order(losses_win);
  return visit_present();
}

/// Makes `kept_` an image that the storage allows, by losing more pieces or by keeping more.
void CrashStates::obey_order(bool losses_win) {
  if (graph().is_unordered()) {
    return;
  }
  const PieceChoices::Mark mark = choices_.mark();
  for (PieceId piece = 0; piece < graph().size(); ++piece) {
    if ((kept_[piece] == 0) == losses_win) {
      choices_.decide(piece, !losses_win);
    }
  }
  choices_.complete(losses_win, kept_);
  choices_.roll_back(mark);
}

/// Returns whether the pattern is about what it loses.
bool CrashStates::draw_pattern(Random& random) {
  enum class Shape : std::uint8_t { one_dropped, prefix, suffix, half_kept, most_kept, count };
  const auto shape = static_cast<Shape>(random.below(static_cast<std::uint64_t>(Shape::count)));
  const std::size_t chosen = random.below(kept_.size());
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    const bool kept = shape == Shape::one_dropped ? i != chosen
                      : shape == Shape::prefix    ? i < chosen
                      : shape == Shape::suffix
                          ? i >= chosen
                          : random.chance(shape == Shape::half_kept ? 0.5 : 0.9);
    kept_[i] = kept ? 1 : 0;
  }
  return shape != Shape::suffix;
}

void CrashStates::land_random(Random& random) {
  choose_graph(!random.chance(0.5) && can_tear());
  if (random.chance(0.85) && !kept_.empty()) {
    obey_order(draw_pattern(random));
  }
  // On an ordered disk that would undo most losses, and flash needs a loss for its garbage.
  if (graph().is_unordered() && !faults_.garbage && lacks_last_write()) {
    kept_.back() = 1;
  }
  if (faults_.garbage && can_hold_garbage() && random.chance(0.5) &&
      has_room_for_garbage(*simulator_, graph(), kept_, garbage_)) {
    garbage_.pattern = 1 + static_cast<std::uint32_t>(
                               random.below(count_garbage_patterns(simulator_->geometry())));
  }
  land_kept(*simulator_, graph(), kept_, garbage_);
}

}  // namespace cutpoint
