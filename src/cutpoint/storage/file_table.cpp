#include "cutpoint/storage/file_table.hpp"

#include <algorithm>
#include <array>

namespace cutpoint::file_table {
namespace {

constexpr SegmentId kDirectory = 1;
constexpr SegmentId kNumbers = 2;
constexpr SegmentId kFirstFile = 3;

// kNumbers holds each file's size at the file's index, and two counters at indexes below those.
constexpr std::uint64_t kSlotCount = 0;
constexpr std::uint64_t kHighestFile = 1;

struct Slot {
  SegmentId file = 0;  // 0 in a vacant slot
  std::array<char, kMaxNameLength + 1> name{};
};

std::uint64_t number(const Memory& memory, std::uint64_t index) {
  std::uint64_t value = 0;
  memory.load(kNumbers, index * sizeof value, writable_bytes_of(value));
  return value;
}

void set_number(Memory& memory, std::uint64_t index, std::uint64_t value) {
  memory.store(kNumbers, index * sizeof value, bytes_of(value));
}

void raise_number(Memory& memory, std::uint64_t index, std::uint64_t value) {
  if (value > number(memory, index)) {
    set_number(memory, index, value);
  }
}

Slot slot_at(const Memory& memory, std::uint64_t index) {
  Slot slot;
  memory.load(kDirectory, index * sizeof slot, writable_bytes_of(slot));
  return slot;
}

/// The slot with this name (the empty name finds a vacant one), or else the number of slots.
std::uint64_t locate(const Memory& memory, std::string_view name) {
  const std::uint64_t count = number(memory, kSlotCount);
  std::uint64_t index = 0;
  while (index < count && name != slot_at(memory, index).name.data()) {
    ++index;
  }
  return index;
}

}  // namespace

std::optional<SegmentId> find(const Memory& memory, std::string_view name) {
  const SegmentId file = slot_at(memory, locate(memory, name)).file;
  return file == 0 ? std::nullopt : std::optional(file);
}

std::vector<Entry> entries(const Memory& memory) {
  std::vector<Entry> found;
  for (std::uint64_t index = 0; index < number(memory, kSlotCount); ++index) {
    const Slot slot = slot_at(memory, index);
    if (slot.file != 0) {
      found.push_back({slot.name.data(), slot.file});
    }
  }
  std::sort(found.begin(), found.end(),
            [](const Entry& a, const Entry& b) { return a.name < b.name; });
  return found;
}

SegmentId fresh_file(const Memory& memory) {
  return std::max(kFirstFile, static_cast<SegmentId>(number(memory, kHighestFile) + 1));
}

bool is_file(const Memory& memory, SegmentId segment) {
  return segment >= kFirstFile && segment < fresh_file(memory);
}

std::uint64_t size(const Memory& memory, SegmentId file) { return number(memory, file); }

std::uint64_t used(const Memory& memory) {
  std::uint64_t total = 0;
  for (std::uint64_t index = 0; index < number(memory, kSlotCount); ++index) {
    const SegmentId file = slot_at(memory, index).file;
    total += file == 0 ? 0 : size(memory, file);
  }
  return total;
}

void link(Memory& memory, std::string_view name, SegmentId file) {
  const std::uint64_t index = locate(memory, find(memory, name) ? name : "");
  Slot slot{file, {}};
  name.copy(slot.name.data(), kMaxNameLength);
  memory.store(kDirectory, index * sizeof slot, bytes_of(slot));
  raise_number(memory, kSlotCount, index + 1);
  raise_number(memory, kHighestFile, file);
}

void unlink(Memory& memory, std::string_view name) {
  memory.clear(kDirectory, locate(memory, name) * sizeof(Slot), sizeof(Slot));
}

void resize(Memory& memory, SegmentId file, std::uint64_t size) {
  const std::uint64_t old_size = number(memory, file);
  if (size < old_size) {
    memory.clear(file, size, old_size - size);
  }
  set_number(memory, file, size);
  // A file whose name was lost in a crash still holds bytes, so its segment is not handed out
  // again.
  raise_number(memory, kHighestFile, file);
}

}  // namespace cutpoint::file_table
