#pragma once

#include <cstdint>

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

  bool is_exceeded(Occupancy held, std::uint64_t device_size) const {
    return static_cast<double>(held.bytes + held.entries * entry_overhead) >
           share * static_cast<double>(device_size);
  }
};

}  // namespace cutpoint
