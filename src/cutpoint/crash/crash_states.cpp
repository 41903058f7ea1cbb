#include "cutpoint/crash/crash_states.hpp"

#include <algorithm>
#include <array>

namespace cutpoint {
namespace {

/// The subsets of this many last pieces make one block of a Slice.
constexpr PieceId kBlockPieces = 8;

/// Lands each subset of a last block of pieces in turn, in the order of `CrashStates::descend`.
template <class Visit>
[[gnu::flatten]] bool for_each_subset(Simulator& simulator, const PieceGraph& pieces, PieceId first,
                                      KeptPieces& kept, Visit visit) {
  const PieceId end = pieces.size();
  std::array<Memory::Mark, kBlockPieces> marks{};
  for (PieceId piece = first;; ++piece) {
    for (; piece < end; ++piece) {
      kept[piece] = 1;
      marks[piece - first] = simulator.memory().mark();
      land_piece(simulator, pieces[piece]);
    }
    if (!visit()) {
      return false;
    }
    do {
      if (piece == first) {
        return true;
      }
    } while (kept[--piece] == 0);
    kept[piece] = 0;
    simulator.memory().roll_back(marks[piece - first]);
  }
}

}  // namespace

void CrashStates::prepare(PendingWrites& pending, std::int64_t writes_before_call,
                          const CrashPoint& moment) {
  const bool cuts_a_write = moment.follows_a_write();
  if (!faults_.reorder) {
    const bool tears = cuts_a_write && (faults_.tear || faults_.garbage);
    pending.settle(tears ? pending.writes_of_last_call() : 0);
  }
  const std::size_t of_cut_call = cuts_a_write ? pending.writes_of_last_call() : 0;
  list_pending(pending, writes_before_call, candidates_);
  prepare(candidates_, of_cut_call > 0);
  can_reorder_ = faults_.reorder && writes_.size() > of_cut_call;
}

void CrashStates::prepare(std::span<const Candidate> writes, bool last_lands) {
  writes_.assign(writes.begin(), writes.end());
  pieces_.split(*simulator_, writes,
                faults_.tear ? PieceGraph::Split::atomic_units : PieceGraph::Split::whole_writes);
  pieces_.add_ordering(*simulator_);
  count_.reset();
  garbage_ = {};
  whole_ = false;
  must_land_from_ = kNoPiece;
  if (last_lands && !writes.empty()) {
    const std::size_t last = writes.back().event;
    const bool appends = last > 0 && simulator_->trace()[last - 1].begins_append();
    garbage_.cut_event = last;
    for (must_land_from_ = pieces_.size(); must_land_from_ > 0; --must_land_from_) {
      const std::size_t event = pieces_[must_land_from_ - 1].write.event;
      if (event != last && (!appends || event != last - 1)) {
        break;
      }
    }
  }
}

bool CrashStates::can_hold_garbage() const {
  KeptPieces sizes_alone(pieces_.size());
  for (PieceId piece = 0; piece < pieces_.size(); ++piece) {
    const WriteAtStake& write = pieces_[piece].write;
    sizes_alone[piece] =
        write.state == WriteState::synced || simulator_->trace()[write.event].begins_append() ? 1
                                                                                              : 0;
  }
  return count_garbage_patterns(simulator_->geometry()) > 0 &&
         has_room_for_garbage(*simulator_, pieces_, sizes_alone, garbage_);
}

std::optional<std::uint64_t> CrashStates::count() const {
  if (pieces_.is_unordered()) {
    return pieces_.size() < 63 ? std::uint64_t{1} << pieces_.size() : INT64_MAX;
  }
  if (!count_) {
    PieceChoices choices;
    choices.reset(pieces_);
    count_ = choices.count_states();
  }
  return *count_;
}

bool CrashStates::for_each(Slice& slice, const Visit& visit) {
  if (pieces_.size() == 0 && garbage_.pattern == 0) {
    kept_.clear();
    return !slice.takes_next_block() || visit();
  }
  slice_ = &slice;
  visit_ = &visit;
  const Memory::Mark mark = simulator_->memory().mark();
  bool go_on = true;
  prunes_ = is_complete() && garbage_.pattern == 0;
  if (is_complete()) {
    choose_graph(false);
    go_on = descend(0);
  } else {
    if (can_tear()) {
      choose_graph(true);
      go_on = has_few_enough(choices_.count_states()) ? descend(0) : sample();
      simulator_->memory().roll_back(mark);
    }
    if (go_on) {
      choose_graph(false);
      go_on = sample();
    }
  }
  simulator_->memory().roll_back(mark);
  return go_on;
}

void CrashStates::land_state(const KeptPieces& kept) {
  whole_ = false;
  kept_ = kept;
  land_kept(*simulator_, pieces_, kept_, garbage_);
}

void CrashStates::choose_graph(bool whole) {
  whole_ = whole;
  if (whole) {
    whole_writes_.split(*simulator_, writes_, PieceGraph::Split::whole_writes);
    whole_writes_.add_ordering(*simulator_);
  }
  kept_.assign(graph().size(), 1);
  if (whole || !graph().is_unordered()) {
    choices_.reset(graph());
  }
}

/// Every way to decide the pieces from `piece` on. Each image costs one landing and one undo on
/// average.
bool CrashStates::descend(PieceId piece) {
  const PieceGraph& pieces = graph();
  const PieceId block_start = pieces.size() - std::min(pieces.size(), kBlockPieces);
  const bool ordered = !pieces.is_unordered();
  const bool lands_now = garbage_.pattern == 0;
  for (;; ++piece) {
    if (piece == block_start && !slice_->takes_next_block()) {
      return true;
    }
    if (piece == block_start && !ordered && lands_now) {
      return for_each_subset(*simulator_, pieces, piece, kept_,
                             [this] { return (prunes_ && lacks_last_write()) || (*visit_)(); });
    }
    if (piece == pieces.size()) {
      return lands_now ? (prunes_ && lacks_last_write()) || (*visit_)() : visit_present();
    }
    if (!ordered || choices_.is_open(piece)) {
      break;
    }
    kept_[piece] = choices_.is_kept(piece) ? 1 : 0;
    if (lands_now && choices_.is_kept(piece)) {
      land_piece(*simulator_, pieces[piece]);
    }
  }
  const Memory::Mark mark = simulator_->memory().mark();
  const PieceChoices::Mark decided = choices_.mark();
  for (const bool kept : {true, false}) {
    kept_[piece] = kept ? 1 : 0;
    if (ordered) {
      choices_.decide(piece, kept);
    }
    if (lands_now && kept) {
      land_piece(*simulator_, pieces[piece]);
    }
    if (!descend(piece + 1)) {
      return false;
    }
    simulator_->memory().roll_back(mark);
    choices_.roll_back(decided);
  }
  return true;
}

/// Lands `kept_` and visits it, unless it is meant to have garbage and has none.
bool CrashStates::visit_present() {
  if (garbage_.pattern != 0 && !has_room_for_garbage(*simulator_, graph(), kept_, garbage_)) {
    return true;
  }
  const Memory::Mark mark = simulator_->memory().mark();
  land_kept(*simulator_, graph(), kept_, garbage_);
  const bool go_on = (*visit_)();
  simulator_->memory().roll_back(mark);
  return go_on;
}

bool CrashStates::lacks_last_write() const {
  if (must_land_from_ == kNoPiece || kept_.back() != 0) {
    return false;
  }
  const std::size_t first = pieces_[must_land_from_].write.event;
  for (PieceId piece = graph().size(); piece-- > 0;) {
    if (kept_[piece] != 0) {
      return false;
    }
    if (graph()[piece].write.event == first && graph()[piece].range.first == 0) {
      break;
    }
  }
  return true;
}

}  // namespace cutpoint
