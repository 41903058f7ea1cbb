#pragma once

#include <set>
#include <unordered_map>

#include "cutpoint/base/descriptor.hpp"
#include "cutpoint/tracer/recording.hpp"
#include "cutpoint/tracer/tracee.hpp"

namespace cutpoint::tracer {

/// A real directory, the image that the recorded calls have made of it so far, and the recording.
class TrackedTree {
 public:
  /// Lays the image out.
  TrackedTree(const DirectoryImage& image, std::string folder);

  const std::string& folder() const { return folder_; }
  const DirectoryImage& image() const { return image_; }
  Recording& recording() { return recording_; }

  bool shares_device_with(const FileStat& status) const { return status.st_dev == device_; }
  /// The number of an inode that has no names left may be another file's by now.
  std::optional<InodeId> inode_numbered(std::uint64_t number) const;
  std::optional<InodeId> inode_of(const std::optional<FileStat>& status) const;

  // These do nothing for a file that the program made, since it knows all about those.
  void note_lookup(InodeId directory, std::string_view name);
  void note_listing(InodeId directory);
  void note_bytes(InodeId file, std::uint64_t offset = 0,
                  std::uint64_t size = DirectoryRead::kToTheEnd);
  void note(DirectoryRead read);
  bool has_noted(const DirectoryRead& read) const { return noted_.contains(read); }

  /// Where the calls from now on come from.
  void attribute(std::uint32_t stack, std::uint32_t system_call);
  /// Records a call, and makes its change to the image. Throws TraceError past a limit.
  void add(FileCall call, ByteView data = {});
  void add_for(InodeId inode, FileCall call, ByteView data = {});
  void require_room(std::uint64_t bytes) const;
  /// For a call that made the file with this status.
  void add_new(const FileStat& status, FileCall call);

  void match_mode(InodeId inode, const FileStat& real);
  void match_size(InodeId inode, const FileStat& real);
  /// Records a write for each page in which the open file differs from the image.
  void match_bytes(InodeId inode, int file);
  /// Opens it by any name that it has.
  Descriptor open_inode(InodeId inode) const;

  /// Throws TraceError unless the real directory equals the image.
  void verify() const;

 private:
  void match_page(InodeId inode, std::uint64_t offset, ByteView real);
  const std::string* first_path(InodeId inode) const;

  std::string folder_;
  DirectoryImage image_;
  dev_t device_ = 0;
  std::unordered_map<std::uint64_t, InodeId> by_number_;
  std::vector<std::string> first_paths_;  ///< of the inodes that it began with
  std::map<InodeId, std::uint32_t> file_numbers_;
  std::vector<InodeId> inodes_;  ///< of the recording's files
  std::set<DirectoryRead> noted_;
  std::uint32_t stack_ = 0;
  std::uint32_t system_call_ = 0;
  Recording recording_;
};

}  // namespace cutpoint::tracer
