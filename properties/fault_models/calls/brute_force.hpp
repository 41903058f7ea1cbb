#pragma once

#include "fault_models/calls/calls.hpp"

/// The images that docs/fault-models.md and docs/file-systems.md allow, found by trying every
/// subset. It is a second opinion on the engine, and so includes nothing of Cutpoint.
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
  bool restart = false;
  bool garbage = false;
  int io_errors = 0;
};

struct BruteForceProgram {
  std::string format{};  ///< in which cuts fall
  std::string before{};  ///< which is synced
  std::vector<std::string> operations{};
};

/// After a cut, the next operation runs. Garbage on a disk is the byte 0x3F. On flash, an image
/// that has the path "towards" stands for all that have each bit as in it or as in "flash".
Images brute_force_images(const BruteForceSpec& spec, const BruteForceProgram& program);

}  // namespace cutpoint::calls
