#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>

#include "cutpoint/api/fullness.hpp"
#include "cutpoint/api/models/values.hpp"
#include "cutpoint/api/subject_factory.hpp"

namespace cutpoint {

/// Files and directories by their paths, such as "d/a". A subject's contents fill the first two.
struct FileListing {
  /// The model's note of a file that is open for appending.
  struct Handle {
    std::string path;
    /// The file's size at its last sync, and after each write since.
    std::vector<std::size_t> sizes;
    bool is_new = false;  ///< `open` made the file, and it has not been synced

    bool operator==(const Handle&) const = default;
  };

  std::map<std::string, Bytes> files{};
  std::set<std::string> directories{};
  std::map<std::size_t, Handle> open{};

  bool operator==(const FileListing&) const = default;
};

std::string to_text(const FileListing& listing);

/// One call of a file system, in the manner of POSIX.
struct FileSystemCall {
  enum class Kind : std::uint8_t {
    open,  ///< `path` for writing, as `handle`
    seek,
    write,
    truncate,
    sync,
    close,
    rename,
    remove,
    mkdir,
    rmdir
  };

  /// A subject has this many handles. Scripts keep up to two open, and the last is for one
  /// operation.
  static constexpr std::size_t kHandles = 3;

  Kind kind{};
  std::size_t handle = 0;
  std::string path{};
  std::string to{};        ///< rename
  std::size_t offset = 0;  ///< seek: where to; truncate: the new size, which is no larger
  Bytes data{};            ///< write
  bool create = false;     ///< open: as O_CREAT
  bool truncate = false;   ///< open: as O_TRUNC
  bool append = false;     ///< open: as O_APPEND
};

/// What a crash may do to a file that was being written. Every other file must be untouched.
enum class CutFile : std::uint8_t {
  atomic,    ///< Each write is there whole or not at all, in order.
  prefix,    ///< The last write may have stopped at any byte.
  anything,  ///< The file may hold any bytes, or be gone.
};

/// A tree of files and directories. A subject is given only operations that should succeed.
struct FileSystemModel {
  enum class Kind : std::uint8_t {
    create,
    write,
    append,
    overwrite,
    truncate,
    rename,
    remove,
    mkdir,
    rename_dir,
    rmdir,
    open,
    write_handle,
    sync_handle,
    close
  };

  struct Op {
    Kind kind{};
    std::string path{};
    std::string to{};
    std::size_t handle = 0;
    std::size_t offset = 0;  ///< overwrite: where; truncate: the new size
    Bytes data{};

    /// What a subject does for it, in order.
    std::vector<FileSystemCall> calls() const;
  };

  using State = FileListing;

  static constexpr Durability required_durability = Durability::on_return;
  /// No file grows past this many of the largest writes.
  static constexpr std::size_t kMostWritesInFile = 4;

  ValueSizes sizes{};
  CutFile cut_file = CutFile::atomic;
  bool directories = true;
  bool rename_replaces = true;  ///< a rename may take a name that is in use

  std::vector<Operation<Op>> operations() const;
  bool is_possible(const State& tree, const Op& op) const;
  static void apply(State& tree, const Op& op);

  static bool agrees(const State& tree, const State& contents);
  std::optional<State> after_recovery(std::span<const State> allowed, const State& contents,
                                      const Op* cut) const;
  static Occupancy occupancy(const State& tree);
  static Bytes pack_state(const State& tree);
  static State unpack_state(ByteView packed);
};

}  // namespace cutpoint
