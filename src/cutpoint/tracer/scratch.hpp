#pragma once

#include <sys/types.h>

#include <string>

#include "cutpoint/base/descriptor.hpp"

namespace cutpoint::tracer {

/// A private folder for one run, shared with the processes forked from it. They hold a lock on it,
/// so the next run knows one that a killed run has left behind, and removes it.
class ScratchSpace {
 public:
  /// It lies in $TMPDIR if that is set, or else in memory if there is room, or else in /tmp.
  ScratchSpace();
  /// Only the process that made it removes it.
  ~ScratchSpace();
  ScratchSpace(const ScratchSpace&) = delete;
  ScratchSpace& operator=(const ScratchSpace&) = delete;

  /// Canonical.
  const std::string& path() const { return path_; }
  /// The path of the first WorkFolder.
  std::string first_work_folder() const { return path_ + "/0000/dir"; }

 private:
  std::string path_;
  Descriptor lock_;
  pid_t owner_;
};

/// An empty directory in the scratch space, which no other process uses while this lasts.
class WorkFolder {
 public:
  enum class Choice : std::uint8_t {
    any,
    first,  ///< waits for the one with the path that a lone process would get
  };

  WorkFolder(const ScratchSpace& scratch, Choice choice);

  const std::string& path() const { return path_; }
  bool is_first() const { return is_first_; }

 private:
  std::string path_;
  Descriptor lock_;
  bool is_first_ = false;
};

/// Takes an exclusive lock on an open file. Our heartbeat goes on while we wait.
void wait_for_lock(int file);

}  // namespace cutpoint::tracer
