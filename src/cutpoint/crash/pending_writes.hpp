#pragma once

#include "cutpoint/crash/crash.hpp"
#include "cutpoint/storage/effects.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

/// Walks forward through a trace. The device's memory holds the writes that have become durable;
/// the rest wait here, and a crash image is made by landing some of them.
class PendingWrites {
 public:
  struct Write {
    std::size_t event;
    std::int64_t ordinal;  ///< among the writes since `restart`, from 1
  };

  explicit PendingWrites(Simulator& simulator) : simulator_(&simulator) {}

  /// The memory must be as it was before `first_event`.
  void restart(std::size_t first_event);

  /// Issues the events before `end`.
  void issue_events(std::size_t end);
  /// Issues events until `ordinal` writes are out, and stops before any sync that follows.
  void issue_writes(std::int64_t ordinal);
  /// Makes all but the newest `spared` pending writes durable.
  void settle(std::size_t spared = 0);

  std::int64_t issued_writes() const { return issued_writes_; }
  /// Oldest first.
  const std::vector<Write>& writes() const { return pending_; }

 private:
  void issue_next();

  Simulator* simulator_;
  std::vector<Write> pending_;
  std::size_t next_event_ = 0;
  std::int64_t issued_writes_ = 0;
};

/// Carries out an event of the simulator's trace again, or one piece of it.
void land(Simulator& simulator, std::size_t event, std::uint32_t piece = kWholeWrite);

/// The same for the events from `begin` up to `end`.
void land_events(Simulator& simulator, std::size_t begin, std::size_t end);

/// Lands every pending write but the lost ones, and returns the losses that name nothing pending.
std::vector<Loss> land_all_but(Simulator& simulator, const PendingWrites& pending,
                               std::int64_t writes_before_call, std::span<const Loss> losses);

}  // namespace cutpoint
