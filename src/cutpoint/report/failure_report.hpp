#pragma once

#include "cutpoint/crash/write_notes.hpp"
#include "cutpoint/judge/case.hpp"
#include "cutpoint/report/snapshot.hpp"

namespace cutpoint {

/// How the subject fared with the image that a fault left it.
enum class RecoveryOutcome : std::uint8_t { none, passed, failed, died, crashed_again };

/// A fault as the structure saw it, and what the subject did next. The snapshots all have the same
/// records, and are empty for a subject without a layout.
struct FaultEffect {
  Snapshot before{};  ///< the damage, or the first write of the scene
  /// Correct images to compare with: as the operation found the structure, and as it would have
  /// left it. For damage, both are the undamaged one.
  Snapshot start{};
  Snapshot finish{};
  Snapshot struck{};
  Snapshot after{};   ///< the response
  bool whole = true;  ///< false if the structure has more records than these

  std::vector<WriteNote> response{};  ///< the writes of recovery, or of operations after damage
  RecoveryOutcome sequel = RecoveryOutcome::none;
};

/// One crash: the writes of the call that it cut, after any earlier ones from the first lost on.
struct CrashReport {
  CrashPoint moment;
  std::uint32_t writes_in_call = 0;
  std::vector<WriteNote> writes{};
  FaultEffect episode{};

  /// Whether a sync after this write came before the crash.
  bool has_synced(const WriteNote& write) const {
    return write.number < std::min(moment.cut, writes_in_call) || write.number <= 0 ||
           moment.cut == kAfterReturn;
  }
};

/// What happened in a case, for reports.
struct FailureReport {
  std::vector<CrashReport> crashes{};
  std::vector<WriteNote> damage{};
  FaultEffect damage_episode{};
  std::optional<Violation> violation{};
  Snapshot ending{};  ///< where an operation failed, and no damage came before it
};

/// Runs the case to learn its report. Throws InvalidScenario.
FailureReport report_failure(const TestConfig& config, const Scenario& scenario);

}  // namespace cutpoint
