#pragma once

#include <set>

#include "cutpoint/crash/crash_states.hpp"
#include "cutpoint/crash/read_places.hpp"

namespace cutpoint {

/// Covers every image of a cut by what the subject reads. A subject is deterministic, so one run
/// stands for all the images that agree with its own on the pieces that its reads depended on. The
/// others are shared out by the first of those pieces on which they differ, and searched the same
/// way.
class ReadSearch {
 public:
  enum class Outcome : std::uint8_t { covered, stopped, too_many };

  struct Limits {
    std::uint64_t runs = 0;
    /// It gives up once this many places differ at once: each about doubles the runs.
    std::size_t places = 0;
    bool loses_data_first = false;  ///< the likeliest failure, for a subject that is slow to run
  };

  /// `visit` must `note` all that the subject reads of each image.
  Outcome cover(Simulator& simulator, CrashStates& states, const Limits& limits,
                const CrashStates::Visit& visit);

  void note(const DeviceRead& read) { places_.note(read); }
  std::uint64_t room_at_stake() const { return places_.room_at_stake(); }
  /// Of the last `cover`.
  std::uint64_t runs() const { return runs_; }

 private:
  Outcome cover_open_pieces();
  void choose_image();

  Simulator* simulator_ = nullptr;
  CrashStates* states_ = nullptr;
  const CrashStates::Visit* visit_ = nullptr;
  Limits limits_;
  ReadPlaces places_;
  PieceChoices choices_;
  KeptPieces kept_;
  std::set<std::size_t> changed_places_;
  std::uint64_t runs_ = 0;
};

}  // namespace cutpoint
