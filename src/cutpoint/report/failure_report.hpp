#pragma once

#include <map>

#include "cutpoint/crash/write_notes.hpp"
#include "cutpoint/judge/case.hpp"
#include "cutpoint/judge/failed_call_sites.hpp"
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
  bool kill = false;
  bool garbage = false;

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
  std::vector<FailedCallSite> failed_calls{};
  FaultEffect restart{};  ///< only its response and sequel; `none` if the case had no restart
  /// By operation, from 0: what became of those that were refused or had a call fail.
  std::map<std::size_t, std::string_view> remarks{};
};

/// A long call is shown only this far around its cut, and a long recovery only this far in.
inline constexpr std::int64_t kWritesWithStacks = 40;

/// The place in the subject's code that a write is known by, such as "save.c:41 compact", or "".
std::string site_of(const WriteNote& write);
std::string site_of(const CallStack& resolved);

/// Such as "put key=1 (refused)". `story` may be null.
std::string describe_step(const TestConfig& config, const Scenario& scenario,
                          const FailureReport* story, std::size_t step);

/// The write whose whole stack is worth a look: the first that was lost, or else the one at the
/// cut.
const WriteNote* write_at_fault(const CrashReport& scene);

/// If the report has writes or a death, and no source line for any: how to get them. Otherwise "".
std::string advice_on_source_lines(const TestConfig& config, const FailureReport& story);

/// Runs the case to learn its report. Throws InvalidScenario.
FailureReport report_failure(const TestConfig& config, const Scenario& scenario);

}  // namespace cutpoint
