#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace cutpoint {

/// An ordinary failure of a file call, such as a missing file. The call has changed nothing.
class DiskError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class DiskFull : public DiskError {
 public:
  using DiskError::DiskError;
};

/// A call of a disk or of flash that failed as `faults.io_errors` asks. An `apply` that throws
/// anything after one has reported the error.
class IoError : public DiskError {
 public:
  explicit IoError(const std::string& message, std::uint64_t written = 0)
      : DiskError(message), written_(written) {}

  /// How many bytes of a write went through.
  std::uint64_t written() const { return written_; }

 private:
  std::uint64_t written_;
};

enum class CallError : std::uint8_t {
  eio,          ///< IoError; a write or a program has changed nothing
  enospc,       ///< DiskFull
  short_write,  ///< IoError, after the first half of the bytes
};

constexpr std::string_view name_of(CallError error) {
  switch (error) {
    case CallError::eio:
      return "EIO";
    case CallError::enospc:
      return "ENOSPC";
    case CallError::short_write:
      return "short";
  }
  return {};
}

}  // namespace cutpoint
