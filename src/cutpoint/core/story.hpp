#pragma once

#include "cutpoint/core/case.hpp"
#include "cutpoint/core/snapshot.hpp"

namespace cutpoint {

enum class Fate : std::uint8_t { landed, lost, torn, not_reached };

struct WordChange {
  std::uint64_t offset = 0;
  Word before = 0;
  Word after = 0;
};

/// One write, in words that a person can follow.
struct WriteNote {
  std::int64_t number = 0;          ///< as in a Loss
  std::string place{};              ///< such as "node 0 pointer -2"
  std::string change{};             ///< such as "0 -> 1"
  std::vector<WordChange> words{};  ///< those that the subject's layout covers
  Fate fate = Fate::landed;
  std::string sync_after{};  ///< such as "sync" or "sync directory"; empty for none
};

/// How the subject fared with the image that a fault left it.
enum class Sequel : std::uint8_t { none, passed, failed, died, crashed_again };

/// A fault as the structure saw it, and what the subject did next. The snapshots all have the same
/// records, and are empty for a subject without a layout.
struct Episode {
  Snapshot before{};  ///< the damage, or the first write of the scene
  /// Correct images to compare with: as the operation found the structure, and as it would have
  /// left it. For damage, both are the undamaged one.
  Snapshot start{};
  Snapshot finish{};
  Snapshot struck{};
  Snapshot after{};   ///< the response
  bool whole = true;  ///< false if the structure has more records than these

  std::vector<WriteNote> response{};  ///< the writes of recovery, or of operations after damage
  Sequel sequel = Sequel::none;
};

/// One crash: the writes of the call that it cut, after any earlier ones from the first lost on.
struct Scene {
  Moment moment;
  std::uint32_t writes_in_call = 0;
  std::vector<WriteNote> writes{};
  Episode episode{};

  /// Whether a sync after this write came before the crash.
  bool has_synced(const WriteNote& write) const {
    return write.number < std::min(moment.cut, writes_in_call) || write.number <= 0 ||
           moment.cut == kAfterReturn;
  }
};

/// What happened in a case, for reports.
struct Story {
  std::vector<Scene> crashes{};
  std::vector<WriteNote> damage{};
  Episode damage_episode{};
  std::optional<Violation> violation{};
  Snapshot ending{};  ///< where an operation failed, and no damage came before it
};

/// Runs the case to learn its story. Throws InvalidScenario.
Story tell(const Rig& rig, const Scenario& scenario);

}  // namespace cutpoint
