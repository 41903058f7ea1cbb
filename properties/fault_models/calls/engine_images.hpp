#pragma once

#include "cutpoint/storage/disk.hpp"
#include "fault_models/calls/calls.hpp"

namespace cutpoint::calls {

/// A spec of the subject "calls", whose recovery notes all that it finds on the device.
struct CallSpec {
  std::string before{};                   ///< calls that are made first, and synced
  std::vector<std::string> operations{};  ///< the calls of each, in which cuts fall
  std::string storage{};                  ///< JSON
  std::string faults{};                   ///< JSON
  std::string setup{};                    ///< calls in which no cut falls, and that are not synced
  std::string format{};                   ///< the calls of `format`, which come before all others
  std::string search = "{}";              ///< JSON
};

/// Every image that `check` gives to recovery. It throws if the search is not exhaustive.
Images engine_images(const CallSpec& spec, bool may_sample = false);

/// What a power cut can leave once all of `calls` have returned.
Images engine_images_after(const std::string& before, const std::string& calls,
                           const std::string& profile, std::uint32_t sector_size = 512);

/// A call that fails, as for a missing file or an injected error, is passed over.
void make_calls(Disk disk, const std::vector<StorageCall>& calls);

}  // namespace cutpoint::calls
