#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cutpoint/storage/memory.hpp"

/// A disk's directory and file sizes. They live in Memory, so one undo log covers the whole disk.
/// A file is a segment; its bytes past its size are always zero.
namespace cutpoint::file_table {

inline constexpr std::size_t kMaxNameLength = 123;

struct Entry {
  std::string name;
  SegmentId file = 0;
};

std::optional<SegmentId> find(const Memory& memory, std::string_view name);
/// Sorted by name.
std::vector<Entry> entries(const Memory& memory);
/// A file that no event has touched yet.
SegmentId fresh_file(const Memory& memory);
bool is_file(const Memory& memory, SegmentId segment);
std::uint64_t size(const Memory& memory, SegmentId file);
/// The total size of the files that have a name.
std::uint64_t used(const Memory& memory);

void link(Memory& memory, std::string_view name, SegmentId file);
void unlink(Memory& memory, std::string_view name);
void resize(Memory& memory, SegmentId file, std::uint64_t size);

}  // namespace cutpoint::file_table
