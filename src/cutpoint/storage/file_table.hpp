#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cutpoint/storage/memory.hpp"
#include "cutpoint/storage/trace.hpp"

/// A disk's directories and inodes. They live in Memory, so one undo log covers the whole disk.
/// A file is a segment; its bytes past its size are always zero.
namespace cutpoint::file_table {

inline constexpr std::size_t kMaxNameLength = 255;

struct DirectoryEntry {
  std::string name;
  SegmentId file = 0;
};

std::optional<SegmentId> find(const Memory& memory, std::string_view name,
                              SegmentId directory = kRootDirectory);

/// Sorted by name.
std::vector<DirectoryEntry> entries(const Memory& memory, SegmentId directory = kRootDirectory);

/// A file that no event has touched yet.
SegmentId fresh_file(const Memory& memory);
bool is_file(const Memory& memory, SegmentId segment);

FileType type(const Memory& memory, SegmentId file);
std::uint32_t mode(const Memory& memory, SegmentId file);
/// 0 for a directory.
std::uint64_t size(const Memory& memory, SegmentId file);
/// The total size of the files that have a name.
std::uint64_t used(const Memory& memory);

/// False, with nothing done, if the file has been made already.
bool initialize(Memory& memory, SegmentId file, FileType type);
void set_mode(Memory& memory, SegmentId file, std::uint32_t mode);
void link(Memory& memory, std::string_view name, SegmentId file,
          SegmentId directory = kRootDirectory);
void unlink(Memory& memory, std::string_view name, SegmentId directory = kRootDirectory);
void resize(Memory& memory, SegmentId file, std::uint64_t size);

}  // namespace cutpoint::file_table
