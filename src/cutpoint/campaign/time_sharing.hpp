#pragma once

#include <optional>
#include <span>

namespace cutpoint::campaign {

/// A target that is ready for a turn.
struct Contender {
  std::size_t tasks = 0;  ///< that are working on it now
  double charge = 0;
  double seconds = 0;
  /// It has had a turn, and has yet to fail as expected or to reach a label that it must.
  bool unfinished = false;
};

/// Gives out a campaign's turns. A few unfinished targets among hundreds would never finish on an
/// equal share, so between them they get half of all the time on top of it. One that can never
/// finish takes no more than that from the rest.
class TimeSharing {
 public:
  struct Turn {
    std::size_t contender = 0;
    bool is_extra = false;  ///< it comes from the unfinished targets' half
  };

  /// Nothing if there is no contender.
  std::optional<Turn> choose(std::span<const Contender> contenders);
  void note_start(const Turn& turn, double planned_seconds) {
    lead_ += turn.is_extra ? planned_seconds : -planned_seconds;
  }

 private:
  double lead_ = 0;  ///< of the extra turns over the others, in seconds
};

}  // namespace cutpoint::campaign
