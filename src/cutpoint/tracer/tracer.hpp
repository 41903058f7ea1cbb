#pragma once

#include <chrono>

#include "cutpoint/base/input_error.hpp"
#include "cutpoint/tracer/recording.hpp"

/// Runs a program, with its threads and children, under ptrace and a seccomp filter.
namespace cutpoint::tracer {

/// The program did something that a recording cannot hold, or cannot be traced at all.
class TraceError : public InputError {
 public:
  using InputError::InputError;
};

/// The program was about to use the request's `avoided_folder`, and was killed first.
class Strayed : public TraceError {
 public:
  using TraceError::TraceError;
};

/// A system call that the program is to see fail.
struct FailedSystemCall {
  std::uint32_t system_call = 0;  ///< as in FileCall
  int error = 0;                  ///< its errno; 0 for a short write
  std::uint64_t bytes_written = 0;
};

struct TraceRequest {
  std::vector<std::string> arguments{};  ///< the first is looked up in PATH
  std::string folder{};                  ///< an empty directory, by its canonical path
  std::vector<std::string> variables{};  ///< "NAME=value", added to this process's environment
  std::chrono::milliseconds timeout{60'000};
  bool records_changes = true;   ///< or only reads, which is cheaper
  bool records_prints = false;   ///< standard output, as calls among the others
  std::string output_file{};     ///< a file elsewhere, whose use is noted as ReadKind::output
  std::string guarded_folder{};  ///< canonical; a call that would change it is a TraceError
  std::string scratch_folder{};  ///< an exception to that, if it lies inside
  std::string avoided_folder{};
  std::vector<FailedSystemCall> failures{};
  bool records_reads = true;  ///< without this, the recording has only some of them
};

/// Lays the image out in the folder and runs the program there, until its first process ends. Any
/// others are then killed. Throws TraceError unless the recorded calls, made on the image, give
/// exactly the directory that the program left.
Recording trace(const DirectoryImage& image, const TraceRequest& request);

}  // namespace cutpoint::tracer
