#pragma once

#include <vector>

#include "cutpoint/storage/memory.hpp"

namespace cutpoint {

/// Something that a subject has learnt of its device.
struct DeviceRead {
  enum class Kind : std::uint8_t {
    bytes,  ///< `size` of them, at `offset` of `segment`
    size,   ///< of the file `segment`
    mode,
    name,        ///< what the name with the hash `offset` means in the directory `segment`
    listing,     ///< all the names in that directory
    room,        ///< that the disk had `size` bytes to spare, or was full if that is 0
    everything,  ///< as must be assumed of a subject that died
  };

  Kind kind = Kind::bytes;
  SegmentId segment = kRawSegment;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::size_t after_events = 0;  ///< the length of the trace at the time
};

using ReadLog = std::vector<DeviceRead>;

}  // namespace cutpoint
