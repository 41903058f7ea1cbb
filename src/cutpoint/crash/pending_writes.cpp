#include "cutpoint/crash/pending_writes.hpp"

#include <algorithm>

#include "cutpoint/crash/profiles.hpp"

namespace cutpoint {
namespace {

bool syncs_a_file(const Event& sync) {
  return sync.kind == EventKind::sync_file || sync.kind == EventKind::sync_data;
}

bool names_synced_file(const Event& sync, const Event& write) {
  return syncs_a_file(sync) && write.segment == sync.segment &&
         (write.kind == EventKind::create ||
          (write.kind == EventKind::rename && sync.kind == EventKind::sync_file));
}

}  // namespace

void PendingWrites::restart(std::size_t first_event) {
  pending_.clear();
  next_event_ = first_event;
  issued_writes_ = 0;
  a_sync_failed_ = false;
}

void PendingWrites::inherit(const PendingWrites& killed) {
  pending_ = killed.pending_;
  a_sync_failed_ = killed.a_sync_failed_;
  for (Write& write : pending_) {
    write.ordinal -= killed.issued_writes_;
  }
}

void PendingWrites::issue_events(std::size_t end) {
  while (next_event_ < end) {
    issue_next();
  }
  if (simulator_->geometry().synchronous) {
    settle();
  }
}

void PendingWrites::issue_writes(std::int64_t ordinal) {
  while (issued_writes_ < ordinal) {
    issue_next();
  }
}

void PendingWrites::settle(std::size_t spared) {
  const std::size_t count = pending_.size() - std::min(spared, pending_.size());
  if (a_sync_failed_) [[unlikely]] {
    for (Write& write : std::span(pending_).first(count)) {
      write.state = write.state == WriteState::abandoned ? write.state : WriteState::synced;
    }
    return land_synced();
  }
  for (std::size_t i = 0; i < count; ++i) {
    land(*simulator_, pending_[i].event);
  }
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(count));
}

std::size_t PendingWrites::writes_of_last_call() const {
  if (pending_.empty() || pending_.back().event + 1 != next_event_) {
    return 0;
  }
  const std::size_t count = pending_.size();
  return count > 1 && pending_[count - 2].event + 2 == next_event_ &&
                 simulator_->trace()[next_event_ - 2].begins_append()
             ? 2
             : 1;
}

void PendingWrites::issue_next() {
  const std::size_t index = next_event_++;
  const Event& event = simulator_->trace()[index];
  if (!event.is_sync()) {
    issue_write(index);
  } else if (event.kind == EventKind::sync) {
    settle();
  } else if (event.kind == EventKind::failed_sync) {
    fail_sync(index);
  } else {
    mark_synced(event);
    land_synced();
  }
}

void PendingWrites::issue_write(std::size_t index) {
  const Event& event = simulator_->trace()[index];
  ++issued_writes_;
  if (simulator_->geometry().synchronous) {
    settle();
  }
  if (event.kind == EventKind::print || (event.kind == EventKind::create && event.size == 0)) {
    return land(*simulator_, index);
  }
  if (event.kind == EventKind::create) {
    // A crash can lose the name and keep a later one, which must then mean the same kind of file.
    make_inode(simulator_->memory(), event, simulator_->trace().data(event));
  }
  pending_.push_back({index, issued_writes_});
}

void PendingWrites::fail_sync(std::size_t index) {
  const Trace& trace = simulator_->trace();
  const auto changes = [&](const Write& write, EventKind kind) {
    return trace[write.event].kind == kind && trace[write.event].segment == trace[index].segment;
  };
  if (trace[index].base != 0) {
    std::erase_if(pending_, [&](const Write& write) {
      return changes(write, EventKind::write) || changes(write, EventKind::resize);
    });
    return land(*simulator_, index);
  }
  for (Write& write : pending_) {
    if (write.state == WriteState::unsynced && changes(write, EventKind::write)) {
      write.state = WriteState::abandoned;
      a_sync_failed_ = true;
    }
  }
}

void PendingWrites::mark_synced(const Event& sync) {
  const Trace& trace = simulator_->trace();
  const ProfileRules rules = rules_of(simulator_->geometry().profile);
  bool all_names = rules.new_file_sync_covers_names && sync.kind == EventKind::sync_file &&
                   std::any_of(pending_.begin(), pending_.end(), [&](const Write& write) {
                     return trace[write.event].kind == EventKind::create &&
                            trace[write.event].segment == sync.segment;
                   });
  bool everything = rules.directory_sync_covers_data && sync.kind == EventKind::sync_directory;
  // Newest first, since a write that lasts in order takes the earlier ones with it.
  for (auto write = pending_.rbegin(); write != pending_.rend(); ++write) {
    const Event& event = trace[write->event];
    if (write->state == WriteState::unsynced &&
        (everything || (all_names && event.changes_directory()) || makes_durable(sync, event) ||
         (rules.sync_covers_own_name && names_synced_file(sync, event)))) {
      write->state = WriteState::synced;
      all_names = all_names || (rules.names_in_order && event.changes_directory());
      everything = everything || rules.everything_in_order;
    }
  }
}

/// Names, and the changes to one file, land in the order in which they were issued.
void PendingWrites::land_synced() {
  const Trace& trace = simulator_->trace();
  bool names_wait = false;
  waiting_files_.clear();
  std::size_t still_pending = 0;
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    const Write write = pending_[i];
    const Event& event = trace[write.event];
    const bool behind_another = event.changes_directory()
                                    ? names_wait
                                    : std::find(waiting_files_.begin(), waiting_files_.end(),
                                                event.segment) != waiting_files_.end();
    const bool ahead_of_its_data = event.begins_append() && i + 1 < pending_.size() &&
                                   pending_[i + 1].state != WriteState::synced;
    if (write.state == WriteState::synced && !behind_another && !ahead_of_its_data) {
      land(*simulator_, write.event);
      continue;
    }
    pending_[still_pending++] = write;
    if (event.changes_directory()) {
      names_wait = true;
    } else if (!behind_another) {
      waiting_files_.push_back(event.segment);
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

void land_events(Simulator& simulator, std::size_t begin, std::size_t end) {
  for (std::size_t event = begin; event < end; ++event) {
    land(simulator, event);
  }
}

}  // namespace cutpoint
