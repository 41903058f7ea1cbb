#include "cutpoint/crash/pending_writes.hpp"

#include <set>

namespace cutpoint {

void PendingWrites::restart(std::size_t first_event) {
  pending_.clear();
  next_event_ = first_event;
  issued_writes_ = 0;
}

void PendingWrites::issue_events(std::size_t end) {
  while (next_event_ < end) {
    issue_next();
  }
}

void PendingWrites::issue_writes(std::int64_t ordinal) {
  while (issued_writes_ < ordinal) {
    issue_next();
  }
}

void PendingWrites::settle(std::size_t spared) {
  const std::size_t count = pending_.size() - std::min(spared, pending_.size());
  for (std::size_t i = 0; i < count; ++i) {
    land(*simulator_, pending_[i].event);
  }
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(count));
}

void PendingWrites::issue_next() {
  const Trace& trace = simulator_->trace();
  const std::size_t index = next_event_++;
  if (!trace[index].is_sync()) {
    pending_.push_back({index, ++issued_writes_});
    return;
  }
  std::size_t still_pending = 0;
  for (const Write write : pending_) {
    if (makes_durable(trace[index], trace[write.event])) {
      land(*simulator_, write.event);
    } else {
      pending_[still_pending++] = write;
    }
  }
  pending_.resize(still_pending);
}

void land(Simulator& simulator, std::size_t event, std::uint32_t piece) {
  const Event& what = simulator.trace()[event];
  const ByteView data = simulator.trace().data(what);
  if (what.kind == EventKind::write && what.segment == kRawSegment && what.size == kWordSize &&
      piece == kWholeWrite) {
    Word value = 0;
    std::memcpy(&value, data.data(), sizeof value);
    simulator.memory().store_raw_word(what.offset, value);
  } else {
    take_effect(simulator.memory(), simulator.geometry(), what, data, piece);
  }
}

std::vector<Loss> land_all_but(Simulator& simulator, const PendingWrites& pending,
                               std::int64_t writes_before_call, std::span<const Loss> losses) {
  std::set<Loss> unused(losses.begin(), losses.end());
  for (const PendingWrites::Write& write : pending.writes()) {
    const std::int64_t number = write.ordinal - writes_before_call;
    const auto first = unused.lower_bound({number, 0});
    if (first == unused.end() || first->write != number) {
      land(simulator, write.event);
      continue;
    }
    const bool lost = unused.erase({number}) > 0;
    const std::uint32_t pieces = count_pieces(simulator.geometry(), simulator.trace()[write.event]);
    for (std::uint32_t piece = 0; piece < pieces; ++piece) {
      if (unused.erase({number, piece}) == 0 && !lost) {
        land(simulator, write.event, pieces == 1 ? kWholeWrite : piece);
      }
    }
  }
  return {unused.begin(), unused.end()};
}

void land_events(Simulator& simulator, std::size_t begin, std::size_t end) {
  for (std::size_t event = begin; event < end; ++event) {
    land(simulator, event);
  }
}

}  // namespace cutpoint
