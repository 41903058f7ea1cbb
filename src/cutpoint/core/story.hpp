#pragma once

#include "cutpoint/core/case.hpp"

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

/// One crash: the writes of the call that it cut, after any earlier ones from the first lost on.
struct Scene {
  Moment moment;
  std::uint32_t writes_in_call = 0;
  std::vector<WriteNote> writes{};
};

/// What happened in a case, for reports.
struct Story {
  std::vector<Scene> crashes{};
  std::vector<WriteNote> damage{};
  std::optional<Violation> violation{};
};

/// Runs the case to learn its story. Throws InvalidScenario.
Story tell(const Rig& rig, const Scenario& scenario);

}  // namespace cutpoint
