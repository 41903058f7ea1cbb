#pragma once

#include "cutpoint/api/reach.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {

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

  Tally& operator+=(const Tally& other);
};
CUTPOINT_WIRE_MEMBERS(Tally, cases, states, part_way, changes, refusals, sampled_cuts, operations,
                      reached)

}  // namespace cutpoint
