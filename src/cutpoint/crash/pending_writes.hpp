#pragma once

#include "cutpoint/crash/crash.hpp"
#include "cutpoint/storage/effects.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

enum class WriteState : std::uint8_t {
  unsynced,
  synced,     ///< it survives, but must land after an earlier write that may not
  abandoned,  ///< its sync failed, so no later one makes it durable
};

/// Walks forward through a trace. The device's memory holds the writes that have become durable;
/// the rest wait here, and a crash image is made by landing some of them.
class PendingWrites {
 public:
  struct Write {
    std::size_t event;
    std::int64_t ordinal;  ///< among the writes since `restart`, from 1
    WriteState state = WriteState::unsynced;
  };

  explicit PendingWrites(Simulator& simulator) : simulator_(&simulator) {}

  /// The memory must be as it was before `first_event`.
  void restart(std::size_t first_event);
  /// After `restart`: takes over what was pending at a kill, with ordinals from 0 down.
  void inherit(const PendingWrites& killed);

  /// Issues the events before `end`.
  void issue_events(std::size_t end);
  /// Issues events until `ordinal` writes are out, and stops before any sync that follows.
  void issue_writes(std::int64_t ordinal);
  /// Makes all but the newest `spared` pending writes durable.
  void settle(std::size_t spared = 0);

  std::int64_t issued_writes() const { return issued_writes_; }
  /// The first event that has not been issued.
  std::size_t next_event() const { return next_event_; }
  /// Oldest first.
  const std::vector<Write>& writes() const { return pending_; }
  /// How many of them the last event belongs with: 2 for an append, and 0 if it is not pending.
  std::size_t writes_of_last_call() const;

 private:
  void issue_next();
  void issue_write(std::size_t index);
  void fail_sync(std::size_t index);
  void mark_synced(const Event& sync);
  void land_synced();

  Simulator* simulator_;
  std::vector<Write> pending_;
  std::size_t next_event_ = 0;
  std::int64_t issued_writes_ = 0;
  bool a_sync_failed_ = false;
  std::vector<SegmentId> waiting_files_;
};

/// Carries out an event of the simulator's trace again, or one piece of it.
void land(Simulator& simulator, std::size_t event, std::uint32_t piece = kWholeWrite);

/// The same for the events from `begin` up to `end`.
void land_events(Simulator& simulator, std::size_t begin, std::size_t end);

}  // namespace cutpoint
