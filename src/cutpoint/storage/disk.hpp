#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "cutpoint/storage/device.hpp"
#include "cutpoint/storage/file_tree.hpp"
#include "cutpoint/storage/io_error.hpp"

namespace cutpoint {

/// An open file or directory. It stays usable after a rename or a removal, but not after a crash.
enum class File : SegmentId {};

/// A `disk` device as a tree of files. A path is names joined by '/', from the top directory, and
/// no call follows a symbolic link. A path whose directory does not exist is one name in the top
/// directory, so a store that makes no directories may put '/' in its names.
class Disk {
 public:
  Disk(Device& device);  // NOLINT(google-explicit-constructor): a subject may ask for a Disk

  const Geometry& geometry() const { return device_->geometry(); }

  static File root() { return File{kRootDirectory}; }
  std::optional<File> open(std::string_view name) const;
  /// Makes an empty file, which takes over the name if another file had it.
  File create(std::string_view name) const;
  File create(std::string_view name, std::uint32_t mode) const;
  /// As O_TMPFILE does; `link` gives it a name.
  File create_unnamed(std::optional<std::uint32_t> mode = {}) const;
  File make_directory(std::string_view name, std::optional<std::uint32_t> mode = {}) const;
  File symlink(std::string_view target, std::string_view name) const;
  void link(File file, std::string_view name) const;
  /// Atomic; replaces `to` if it exists.
  void rename(std::string_view from, std::string_view to) const;
  /// Swaps two names atomically.
  void exchange(std::string_view first, std::string_view second) const;
  /// A file, or an empty directory.
  void remove(std::string_view name) const;
  /// The names in the top directory, sorted.
  std::vector<std::string> list() const;
  std::vector<std::string> list(File directory) const;

  FileType type(File file) const;
  std::uint32_t mode(File file) const;
  void set_mode(File file, std::uint32_t mode) const;

  std::uint64_t size(File file) const;
  /// Returns how many bytes lay before the end of the file; the rest of `out` becomes zero. The
  /// bytes of a symbolic link are its target.
  std::size_t read(File file, std::uint64_t offset, std::span<std::uint8_t> out) const;
  /// Writing past the end is two writes: the change of size, then the data.
  void write(File file, std::uint64_t offset, ByteView data) const;
  void truncate(File file, std::uint64_t size) const;

  /// fsync: makes a file's bytes, size and mode durable, or the changes to a directory's names.
  /// What it does for the file's own name depends on the profile.
  void sync(File file) const;
  /// fdatasync.
  void sync_data(File file) const;
  /// The same for the size, and only the writes that lie within these bytes, as msync and O_DSYNC
  /// do.
  void sync_data(File file, std::uint64_t offset, std::uint64_t size) const;
  /// Makes every earlier change of a name durable, in all directories.
  void sync_directory() const;
  /// sync(2): makes everything durable.
  void sync_all() const;

  /// Output that others have seen, such as "committed". A cut can fall after it, and never loses
  /// it.
  void print(ByteView text) const;
  Bytes printed() const;

  /// For a subject that copies the disk somewhere else. The search does not take this as a read, so
  /// the subject must then `open`, `list`, `size` and `note_read` all that was used of the copy.
  FileTree tree() const { return read_tree(device_->memory_); }
  /// As `read`, without the bytes.
  void note_read(File file, std::uint64_t offset, std::uint64_t size) const;

 private:
  /// A name in its directory.
  struct Location {
    SegmentId directory;
    std::string_view name;
    std::optional<SegmentId> file;
  };

  Location look_up(SegmentId directory, std::string_view name) const;
  Location locate(std::string_view path) const;
  Location existing(std::string_view path) const;
  Location vacant(std::string_view path) const;
  bool is_directory(std::optional<SegmentId> file) const;
  void check_empty(SegmentId directory, std::string_view path) const;
  File make(const Location& place, FileType type, std::optional<std::uint32_t> mode,
            std::string_view target = {}) const;
  void move(EventKind kind, const Location& from, const Location& to) const;
  void check_room(std::uint64_t old_size, std::uint64_t size) const;
  void remember_synced_contents(File file) const;
  void sync_as(EventKind kind, File file, std::uint64_t begin = 0, std::uint64_t end = 0) const;
  void fail_sync(SegmentId file) const;
  void may_fail(CallError usual, bool takes_space = false) const;
  SegmentId segment_of(File file) const;
  SegmentId regular(File file) const;

  Device* device_;
};

}  // namespace cutpoint
