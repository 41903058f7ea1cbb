#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint {

/// A file's bytes. Zeros take no room, and copies share their pages.
class SparseBytes {
 public:
  static constexpr std::uint64_t kPageSize = 4096;
  /// By offset. No page is empty or ends in a zero, so equal files have equal pages.
  using Pages = std::map<std::uint64_t, std::shared_ptr<const Bytes>>;

  std::uint64_t size() const { return size_; }
  const Pages& pages() const { return pages_; }

  /// What lies past the end reads as zeros.
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const;
  void write(std::uint64_t offset, ByteView data);
  void resize(std::uint64_t size);

  bool operator==(const SparseBytes& other) const;

 private:
  void set_page(std::uint64_t start, ByteView bytes);

  std::uint64_t size_ = 0;
  Pages pages_;
};

enum class InodeKind : std::uint8_t { file, directory, symlink };

/// A position in an image's table of inodes.
using InodeId = std::uint32_t;

struct Inode {
  InodeKind kind = InodeKind::file;
  std::uint32_t mode = 0;   ///< the nine permission bits; 0 for a symbolic link
  std::uint32_t links = 0;  ///< how many names it has
  SparseBytes bytes{};
  std::string target{};  ///< of a symbolic link
  std::map<std::string, InodeId, std::less<>> entries{};
};

/// The contents of a real directory, as a value: what passes between a file system and a simulated
/// disk. Paths are relative, with "" for the root, and never lead through a symbolic link. A call
/// that makes no sense, such as one with ".." in a path, throws InputError.
class DirectoryImage {
 public:
  static constexpr InodeId kRoot = 0;
  static constexpr std::uint32_t kModeBits = 0777;

  DirectoryImage();

  std::size_t inode_count() const { return inodes_.size(); }
  const Inode& operator[](InodeId id) const { return inodes_[id]; }
  Inode& operator[](InodeId id) { return inodes_[id]; }

  std::optional<InodeId> find(std::string_view path) const;
  /// Every path but the root's, each directory before what it holds.
  std::vector<std::pair<std::string, InodeId>> walk() const;

  /// Adds an inode that has no name yet.
  InodeId add(Inode inode);
  /// Replaces whatever had the name.
  void link(InodeId id, std::string_view path);
  void unlink(std::string_view path);
  void rename(std::string_view from, std::string_view to);
  void exchange(std::string_view first, std::string_view second);

 private:
  InodeId existing(std::string_view path) const;
  std::pair<InodeId, std::string_view> parent_of(std::string_view path) const;

  std::vector<Inode> inodes_;
};

std::string join_path(std::string_view folder, std::string_view name);

/// The first path at which they differ, and how; nothing if they are equal.
std::optional<std::string> first_difference(const DirectoryImage& left,
                                            const DirectoryImage& right);

}  // namespace cutpoint
