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
  bool plain = false;
  std::string reads{};        ///< see make_reads; with any, recovery notes only their answers
  std::string repairs{};      ///< the calls that recovery then makes
  std::string later_reads{};  ///< that each operation begins with
  bool gives_up = false;      ///< recovery fails on half of all answers, each in its own words
};

std::string disk_storage(const std::string& profile, std::uint64_t sector_size = 512,
                         std::uint64_t size = 1U << 20U);
/// Two blocks of four bytes, with units of two.
std::string flash_storage(bool in_order, bool synchronous);

/// The spec as JSON, for the message of a failed test.
std::string describe_spec(const CallSpec& spec);

struct Findings {
  Images images;                 ///< that the subject noted
  std::set<std::string> causes;  ///< of its failures
  std::uint64_t states = 0;
  bool exhaustive = false;
};

/// Searches the spec, past any failures.
Findings engine_findings(const CallSpec& spec);

/// Every image that `check` gives to recovery. It throws if the search is not exhaustive.
Images engine_images(const CallSpec& spec);

/// What a power cut can leave once all of `calls` have returned.
Images engine_images_after(const std::string& before, const std::string& calls,
                           const std::string& profile, std::uint32_t sector_size = 512);

/// A call that fails, as for a missing file or an injected error, is passed over.
void make_calls(Disk disk, const std::vector<StorageCall>& calls);

}  // namespace cutpoint::calls
