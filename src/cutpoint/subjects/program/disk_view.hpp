#pragma once

#include <unordered_map>

#include "cutpoint/storage/directory_image.hpp"
#include "cutpoint/storage/disk.hpp"
#include "cutpoint/tracer/recording.hpp"

namespace cutpoint::program {

/// The simulated disk as a program would find it, until the disk is next written. Looking at it
/// tells the search nothing; only `note` and `first_missing` do.
class DiskView {
 public:
  explicit DiskView(Disk disk);

  const FileTree& tree() const { return tree_; }
  /// What the steps had printed.
  const std::string& output() const;

  /// A hash of what a program would learn by this read.
  std::uint64_t answer(const tracer::DirectoryRead& read) const;
  /// Tells the search that the outcome depends on this.
  void note(const tracer::DirectoryRead& read) const;

  /// What is wrong with the first file of the image that is not here with the same bytes.
  std::optional<std::string> first_missing(const DirectoryImage& image) const;

 private:
  const TreeEntry* find(std::string_view path) const;
  void note_status(const TreeEntry& entry) const;

  Disk disk_;
  FileTree tree_;
  std::unordered_map<std::string_view, const TreeEntry*> by_path_;
  std::unordered_map<SegmentId, std::vector<const TreeEntry*>> names_;
  mutable std::optional<std::string> output_;
};

}  // namespace cutpoint::program
