#include "cutpoint/storage/file_table.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace cutpoint::file_table {

namespace {

constexpr SegmentId kInodes = 2;
constexpr SegmentId kFirstFile = kPrinted + 1;

struct InodeRecord {
  std::uint64_t size = 0;
  std::uint32_t links = 0;
  std::uint16_t mode_plus_one = 0;  // 0 for the usual mode
  FileType type = FileType::regular;
  bool is_made = false;
};

/// It lies where the inode of the raw segment would.
struct DiskTotals {
  std::uint64_t used = 0;
  std::uint64_t highest_file = 0;
};
static_assert(sizeof(DiskTotals) == sizeof(InodeRecord));

/// A directory's segment is a row of these, and its inode's size is their number.
struct NameSlot {
  SegmentId file = 0;  // 0 in a vacant slot
  std::uint8_t length = 0;
  std::array<char, kMaxNameLength> letters{};

  std::string_view name() const { return {letters.data(), length}; }
};

template <class Row>
Row row_at(const Memory& memory, SegmentId index) {
  Row row;
  memory.load(kInodes, index * sizeof row, writable_bytes_of(row));
  return row;
}

template <class Row, class Edit>
void edit_row(Memory& memory, SegmentId index, Edit edit) {
  Row row = row_at<Row>(memory, index);
  edit(row);
  memory.store(kInodes, index * sizeof row, bytes_of(row));
}

std::uint64_t space_of(const InodeRecord& inode) {
  return inode.links > 0 && inode.type == FileType::regular ? inode.size : 0;
}

template <class Edit>
void edit_inode(Memory& memory, SegmentId file, Edit edit) {
  edit_row<InodeRecord>(memory, file, [&](InodeRecord& inode) {
    const std::uint64_t before = space_of(inode);
    edit(inode);
    // A file whose name was lost in a crash still holds bytes, so its segment is not used again.
    if (space_of(inode) != before || file >= fresh_file(memory)) {
      edit_row<DiskTotals>(memory, kRawSegment, [&](DiskTotals& totals) {
        totals.used += space_of(inode) - before;
        totals.highest_file = std::max<std::uint64_t>(totals.highest_file, file);
      });
    }
  });
}

std::span<const NameSlot> slots_of(const Memory& memory, SegmentId directory) {
  return {reinterpret_cast<const NameSlot*>(memory.view(directory).data()),
          row_at<InodeRecord>(memory, directory).size};
}

/// The slot with this name (the empty name finds a vacant one), or else the number of slots.
std::size_t locate(std::span<const NameSlot> slots, std::string_view name) {
  const auto found = std::find_if(slots.begin(), slots.end(),
                                  [&](const NameSlot& slot) { return slot.name() == name; });
  return static_cast<std::size_t>(found - slots.begin());
}

}  // namespace

std::optional<SegmentId> find(const Memory& memory, std::string_view name, SegmentId directory) {
  const std::span<const NameSlot> slots = slots_of(memory, directory);
  const std::size_t index = locate(slots, name);
  return name.empty() || index == slots.size() ? std::nullopt : std::optional(slots[index].file);
}

std::vector<DirectoryEntry> entries(const Memory& memory, SegmentId directory) {
  std::vector<DirectoryEntry> found;
  for (const NameSlot& slot : slots_of(memory, directory)) {
    if (slot.file != 0) {
      found.push_back({std::string(slot.name()), slot.file});
    }
  }
  std::sort(found.begin(), found.end(),
            [](const DirectoryEntry& a, const DirectoryEntry& b) { return a.name < b.name; });
  return found;
}

SegmentId fresh_file(const Memory& memory) {
  return std::max(kFirstFile,
                  static_cast<SegmentId>(row_at<DiskTotals>(memory, kRawSegment).highest_file + 1));
}

bool is_file(const Memory& memory, SegmentId segment) {
  return segment == kRootDirectory || (segment >= kFirstFile && segment < fresh_file(memory));
}

FileType type(const Memory& memory, SegmentId file) {
  return file == kRootDirectory ? FileType::directory : row_at<InodeRecord>(memory, file).type;
}

std::uint32_t mode(const Memory& memory, SegmentId file) {
  const std::uint32_t stored = row_at<InodeRecord>(memory, file).mode_plus_one;
  const std::uint32_t usual = type(memory, file) == FileType::regular ? 0644 : 0755;
  return stored == 0 ? usual : stored - 1;
}

std::uint64_t size(const Memory& memory, SegmentId file) {
  const auto inode = row_at<InodeRecord>(memory, file);
  return file == kRootDirectory || inode.type == FileType::directory ? 0 : inode.size;
}

std::uint64_t used(const Memory& memory) { return row_at<DiskTotals>(memory, kRawSegment).used; }

bool initialize(Memory& memory, SegmentId file, FileType type) {
  if (row_at<InodeRecord>(memory, file).is_made) {
    return false;
  }
  edit_inode(memory, file, [&](InodeRecord& inode) {
    inode.type = type;
    inode.is_made = true;
  });
  return true;
}

void set_mode(Memory& memory, SegmentId file, std::uint32_t mode) {
  edit_inode(memory, file, [&](InodeRecord& inode) {
    inode.mode_plus_one = static_cast<std::uint16_t>((mode & 07777U) + 1);
  });
}

void link(Memory& memory, std::string_view name, SegmentId file, SegmentId directory) {
  unlink(memory, name, directory);
  const std::span<const NameSlot> slots = slots_of(memory, directory);
  const std::size_t index = locate(slots, "");
  if (index == slots.size()) {
    edit_inode(memory, directory, [](InodeRecord& inode) {
      inode.type = FileType::directory;  // its own creation may have been lost, or be yet to land
      ++inode.size;
    });
  }
  NameSlot slot{file, static_cast<std::uint8_t>(name.size())};
  name.copy(slot.letters.data(), kMaxNameLength);
  memory.store(directory, index * sizeof slot, bytes_of(slot));
  edit_inode(memory, file, [](InodeRecord& inode) { ++inode.links; });
}

void unlink(Memory& memory, std::string_view name, SegmentId directory) {
  const std::span<const NameSlot> slots = slots_of(memory, directory);
  if (const std::size_t index = locate(slots, name); index < slots.size()) {
    edit_inode(memory, slots[index].file, [](InodeRecord& inode) { --inode.links; });
    memory.clear(directory, index * sizeof(NameSlot), offsetof(NameSlot, letters));
  }
}

void resize(Memory& memory, SegmentId file, std::uint64_t size) {
  edit_inode(memory, file, [&](InodeRecord& inode) {
    if (size < inode.size) {
      memory.clear(file, size, inode.size - size);
    }
    inode.size = size;
  });
}

}  // namespace cutpoint::file_table
