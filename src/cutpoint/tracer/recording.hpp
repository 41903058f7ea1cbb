#pragma once

#include <compare>

#include "cutpoint/process/call_stack.hpp"
#include "cutpoint/process/child.hpp"
#include "cutpoint/storage/directory_image.hpp"

/// What one run of a program did to its directory, and what it read there.
namespace cutpoint::tracer {

inline constexpr std::size_t kMaxFileCalls = 1'000'000;
inline constexpr std::uint64_t kMaxWrittenBytes = std::uint64_t{256} << 20U;
inline constexpr std::size_t kMaxPrintedBytes = std::size_t{16} << 20U;

enum class FileCallKind : std::uint8_t {
  create,          ///< `file` is new, at `path`, with `mode`
  create_unnamed,  ///< `file` is new, with `mode`
  make_directory,  ///< `file` is new, at `path`, with `mode`
  symlink,         ///< `file` is new, at `path`, and points to `other`
  link,            ///< `file` is also at `path`
  rename,          ///< from `path` to `other`
  exchange,        ///< `path` and `other`
  remove,          ///< `path`, which may be an empty directory
  set_mode,
  write,   ///< `size` bytes at `offset`
  resize,  ///< to `size`
  sync,
  sync_data,
  sync_range,  ///< `size` bytes at `offset`, as msync and O_DSYNC do
  sync_all,
  print,        ///< `size` bytes to standard output
  failed,       ///< it was made to fail; the part of a short write that went through follows
  failed_sync,  ///< of `file`, which is a regular one
};

/// One effect of a system call.
struct FileCall {
  FileCallKind kind = FileCallKind::write;
  std::uint32_t file = 0;  ///< a position in the recording's `files`
  std::string path{};
  std::string other{};
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::uint32_t mode = 0;
  std::uint64_t data_start = 0;  ///< in the recording's `data`
  std::uint32_t stack = 0;       ///< a position in the recording's `stacks`
  /// Which system call made it, counting from 1 those that could have been made to fail. 0 for what
  /// cannot fail, such as a store to a mapping.
  std::uint32_t system_call = 0;
};
CUTPOINT_WIRE_MEMBERS(FileCall, kind, file, path, other, offset, size, mode, data_start, stack,
                      system_call)

enum class ReadKind : std::uint8_t {
  status,      ///< whether `path` exists, and its type, permissions, links, size and target
  listing,     ///< the names and types in directory `path`
  bytes,       ///< up to `size` bytes at `offset` of `path`
  output,      ///< the file that holds what the steps had printed
  everything,  ///< it may have read in a way that the tracer cannot see
};

/// Something that a program learned about the directory as it was when the program started.
struct DirectoryRead {
  static constexpr std::uint64_t kToTheEnd = ~std::uint64_t{0};

  ReadKind kind = ReadKind::status;
  std::string path{};
  std::uint64_t offset = 0;
  std::uint64_t size = 0;

  bool operator==(const DirectoryRead&) const = default;
  bool operator<(const DirectoryRead& other) const {
    return std::tie(kind, path, offset, size) <
           std::tie(other.kind, other.path, other.offset, other.size);
  }
};
CUTPOINT_WIRE_MEMBERS(DirectoryRead, kind, path, offset, size)

/// It names files by path, so it holds for any directory that gives the same answers to `reads`.
struct Recording {
  Ending::Kind ending = Ending::Kind::exited;
  int code = 0;          ///< the exit status or the signal
  std::string output{};  ///< standard output
  std::string errors{};  ///< the end of standard error
  double seconds = 0;
  bool left_writers = false;  ///< a process that had changed the directory was killed at the end
  /// Of the sizes and times of the programs, libraries and other files that it used elsewhere.
  std::uint64_t outside_hash = 0;
  /// Where each file was at the start; nothing for one that the program made.
  std::vector<std::optional<std::string>> files{};
  std::vector<FileCall> calls{};
  std::vector<CallStack> stacks{};
  std::vector<DirectoryRead> reads{};  ///< in order, and each once
  Bytes data{};

  bool succeeded() const { return ending == Ending::Kind::exited && code == 0; }
  ByteView data_of(const FileCall& call) const {
    return ByteView(data).subspan(call.data_start, call.size);
  }
};
CUTPOINT_WIRE_MEMBERS(Recording, ending, code, output, errors, seconds, left_writers, outside_hash,
                      files, calls, stacks, reads, data)

/// Such as "exited with status 1".
std::string describe_ending(const Recording& recording);

/// Makes one call's change. `inodes` holds the inode of each of the recording's files, and gets
/// that of a new one.
void apply_call(const Recording& recording, const FileCall& call, std::vector<InodeId>& inodes,
                DirectoryImage& image);

/// Makes all of its changes.
void apply_recording(const Recording& recording, DirectoryImage& image);

}  // namespace cutpoint::tracer
