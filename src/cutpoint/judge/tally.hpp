#pragma once

#include "cutpoint/api/reach.hpp"
#include "cutpoint/judge/damage_tally.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {

/// What a search may or may not have met: each fault with something to strike, and an erase.
enum class Exercise : std::uint8_t {
  reorder,
  tear,
  kills,
  in_format,
  restart,
  garbage,
  io_errors,
  erase,
};

constexpr std::string_view name_of(Exercise exercise) {
  switch (exercise) {
    case Exercise::reorder:
      return "reorder";
    case Exercise::tear:
      return "tear";
    case Exercise::kills:
      return "kills";
    case Exercise::in_format:
      return "in_format";
    case Exercise::restart:
      return "restart";
    case Exercise::garbage:
      return "garbage";
    case Exercise::io_errors:
      return "io_errors";
    case Exercise::erase:
      return "erase";
  }
  return {};
}

class ExerciseSet {
 public:
  void add(Exercise exercise, bool met = true) { bits_ |= met ? bit(exercise) : 0U; }
  void add(ExerciseSet other) { bits_ |= other.bits_; }
  bool has(Exercise exercise) const { return (bits_ & bit(exercise)) != 0; }

 private:
  static std::uint32_t bit(Exercise exercise) { return 1U << static_cast<unsigned>(exercise); }

  std::uint32_t bits_ = 0;
};

/// Counts of covered states stop here, which JSON can still hold.
inline constexpr std::uint64_t kMostStates = INT64_MAX;

/// How much was checked.
struct Tally {
  std::uint64_t cases = 0;     ///< scripts
  std::uint64_t states = 0;    ///< crashed or damaged images that were judged
  std::uint64_t part_way = 0;  ///< those cut after a write and before the operation returned
  std::uint64_t changes = 0;   ///< operations that changed the model's state
  std::uint64_t refusals = 0;
  std::uint64_t sampled_cuts = 0;  ///< cuts with too many pending writes to try every subset
  ReachCounts operations{};        ///< by name, over all scripts
  ReachCounts reached{};
  std::uint64_t implied = 0;  ///< states that agree with a judged one on all that the subject read
  /// Each sampled cut had every state with up to this many pieces lost, or kept. 0 if none is
  /// known.
  std::uint64_t bound = 0;
  ExerciseSet exercised{};
  DamageTally damage{};
  std::uint64_t longest_script = 0;  ///< in operations, not counting the setup

  /// The states whose outcome is known.
  std::uint64_t covered() const;
  void add_implied(std::uint64_t count);
  void lower_bound_to(std::uint64_t pieces);

  Tally& operator+=(const Tally& other);
};
CUTPOINT_WIRE_MEMBERS(Tally, cases, states, part_way, changes, refusals, sampled_cuts, operations,
                      reached, implied, bound, exercised, damage, longest_script)

}  // namespace cutpoint
