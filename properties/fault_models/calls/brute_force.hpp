#pragma once

#include "fault_models/calls/calls.hpp"

/// The images that docs/fault-models.md and docs/file-systems.md allow, found by trying every subset.
/// It is a second opinion on the engine, and so includes nothing of Cutpoint.
namespace cutpoint::calls {

struct BruteForceSpec {
  std::string profile = "posix";  ///< or "flash", for two blocks of four bytes with units of two
  std::uint64_t sector_size = 512;
  bool in_order = false;
  bool synchronous = false;

  int crashes = 1;
  bool reorder = false;
  bool tear = false;
  bool kills = false;
  bool garbage = false;
  int io_errors = 0;
};

/// `before` is synced, and no cut falls in `setup`. After a cut, the next operation runs.
Images brute_force_images(const BruteForceSpec& spec, const std::string& before,
                          const std::string& setup, const std::vector<std::string>& operations);

}  // namespace cutpoint::calls
