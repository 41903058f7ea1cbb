#pragma once

#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/device.hpp"
#include "fault_models/calls/calls.hpp"

namespace cutpoint::calls {

/// Makes reads such as "open f; list d; size f; mode f; read f 0 100; room 5000", or "span 2 4" on
/// flash, and returns the answer to each. As in a store, an answer decides what is read next: half
/// of all answers make it skip a read.
///
/// "room N" asks whether the file "spare" can grow to N bytes. "peek f" reads f behind the search's
/// back.
Image make_reads(Device& device, const std::string& reads);

inline const std::vector<std::string> kKindsOfRead{"open", "list", "size", "mode",
                                                   "read", "room", "span"};

/// The size of a disk that generated calls do not fill, and that a generated "room" may.
inline constexpr int kRoomyDisk = 100000;

/// A read of that kind, of what generate_file_calls or generate_flash_calls may have changed.
std::string generate_read(Random& random, const std::string& kind);

}  // namespace cutpoint::calls
