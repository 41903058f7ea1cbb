#include "cutpoint/storage/pending_writes.hpp"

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

}  // namespace cutpoint
