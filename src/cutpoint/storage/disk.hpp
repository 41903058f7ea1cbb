#pragma once

#include <string_view>

#include "cutpoint/storage/device.hpp"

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

/// An open file. It stays usable after a rename or a removal, but not after a crash.
enum class File : SegmentId {};

/// A `disk` device as one directory of named files.
class Disk {
 public:
  Disk(Device& device);  // NOLINT(google-explicit-constructor): a subject may ask for a Disk

  const Geometry& geometry() const { return device_->geometry(); }

  std::optional<File> open(std::string_view name) const;
  /// Makes an empty file, which takes over the name if it was in use.
  File create(std::string_view name) const;
  /// Atomic; replaces `to` if it exists.
  void rename(std::string_view from, std::string_view to) const;
  void remove(std::string_view name) const;
  /// Sorted.
  std::vector<std::string> list() const;

  std::uint64_t size(File file) const;
  /// Returns how many bytes lay before the end of the file; the rest of `out` becomes zero.
  std::size_t read(File file, std::uint64_t offset, std::span<std::uint8_t> out) const;
  /// Writing past the end is two writes: the change of size, then the data.
  void write(File file, std::uint64_t offset, ByteView data) const;
  void truncate(File file, std::uint64_t size) const;

  /// Makes the file's bytes and size durable, but not its name.
  void sync(File file) const;
  /// Makes every earlier create, rename and remove durable.
  void sync_directory() const;

 private:
  File existing(std::string_view name) const;
  SegmentId segment_of(File file) const;

  Device* device_;
};

}  // namespace cutpoint
