#pragma once

#include <sys/stat.h>
#include <sys/types.h>

#include <array>
#include <optional>
#include <string>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint::tracer {

using FileStat = struct stat;

struct Registers {
  long number = -1;  ///< of the system call
  std::array<std::uint64_t, 6> arguments{};
  std::int64_t result = 0;
  std::uint64_t instruction = 0;
  std::uint64_t stack = 0;
  std::uint64_t frame = 0;
};

struct OpenFileState {
  std::uint64_t position = 0;
  std::uint64_t flags = 0;
};

struct MemoryRegion {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  std::uint64_t offset = 0;  ///< in its file
  std::uint64_t inode = 0;
  bool executable = false;
  bool shared = false;
  std::string path{};
};

/// A stopped thread of a traced program. It may be killed at any time, and each call then gives
/// nothing. A thread that hides from its tracer is a TraceError.
class Tracee {
 public:
  explicit Tracee(pid_t id) : id_(id) {}

  pid_t id() const { return id_; }
  /// The path of an entry of its folder in /proc.
  std::string proc(std::string_view entry) const;
  std::string proc_descriptor(int descriptor) const;

  std::optional<Registers> registers() const;
  /// At the start of a system call: the kernel skips it, and it gives this result.
  void skip_call(std::int64_t result) const;

  bool read(std::uint64_t address, std::span<std::uint8_t> out) const;
  std::optional<std::string> read_path(std::uint64_t address) const;

  std::optional<FileStat> status_of(int descriptor) const;
  std::optional<OpenFileState> state_of(int descriptor) const;
  std::vector<MemoryRegion> regions() const;

 private:
  pid_t id_;
};

/// Of the path itself, even if it is a link.
std::optional<FileStat> status_at(const std::string& path);
/// Of what the path leads to.
std::optional<FileStat> status_behind(const std::string& path);
/// Empty if the path is no link.
std::string link_target(const std::string& path);

/// What follows `folder` and a slash in `path`, or "" for the folder itself.
std::optional<std::string> path_below(std::string_view folder, std::string_view path);

}  // namespace cutpoint::tracer
