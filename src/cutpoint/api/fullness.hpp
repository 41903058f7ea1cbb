#pragma once

#include <cstdint>

#include "cutpoint/storage/geometry.hpp"

namespace cutpoint {

/// How much a state of a model holds.
struct Occupancy {
  std::uint64_t entries = 0;
  std::uint64_t bytes = 0;
};

/// A share of the device, above which a subject may refuse an operation.
struct Fullness {
  double share = 0.5;
  std::uint32_t entry_overhead = 0;  ///< bytes that each entry takes beside its value
  std::uint32_t entry_blocks = 0;    ///< flash: whole blocks that each entry may take as well
  /// An operation past the share is refused for the subject, which is never given it. This is for a
  /// store that may change its contents as it runs out of room.
  bool never_fill = false;

  bool is_exceeded(Occupancy held, const Geometry& device) const {
    const std::uint64_t each = entry_overhead + std::uint64_t{entry_blocks} * device.block_size;
    return static_cast<double>(held.bytes + held.entries * each) >
           share * static_cast<double>(device.size);
  }
};

}  // namespace cutpoint
