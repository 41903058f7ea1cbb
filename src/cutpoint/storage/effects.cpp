#include "cutpoint/storage/effects.hpp"

#include <algorithm>

#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {
namespace {

/// Pieces begin at multiples of this; 0 for an event that is atomic.
std::uint64_t piece_size(const Geometry& geometry, const Event& event) {
  switch (event.kind) {
    case EventKind::write:
      return geometry.type == StorageType::disk ? geometry.sector_size : kWordSize;
    case EventKind::program:
      return 1;
    case EventKind::erase:
      return geometry.program_size;
    case EventKind::resize:
    case EventKind::create:
    case EventKind::remove:
    case EventKind::rename:
    case EventKind::sync:
    case EventKind::sync_file:
    case EventKind::sync_directory:
      break;
  }
  return 0;
}

struct Extent {
  std::uint64_t begin;
  std::uint64_t end;
};

Extent extent_of(const Geometry& geometry, const Event& event, std::uint32_t piece) {
  const Extent whole{event.offset, event.offset + event.size};
  if (piece == kWholeWrite) {
    return whole;
  }
  const std::uint64_t size = piece_size(geometry, event);
  const std::uint64_t begin = (event.offset / size + piece) * size;
  return {std::max(whole.begin, begin), std::min(whole.end, begin + size)};
}

void write(Memory& memory, const Event& event, ByteView data, Extent extent) {
  if (event.segment != kRawSegment) {
    // The growth of the file is an event of its own, and may have been lost.
    extent.end = std::min(extent.end, file_table::size(memory, event.segment));
  }
  if (extent.begin < extent.end) {
    memory.store(event.segment, extent.begin,
                 data.subspan(extent.begin - event.offset, extent.end - extent.begin));
  }
}

// Flash bytes are kept inverted, so that untouched memory reads as erased.
void program(Memory& memory, const Event& event, ByteView data, Extent extent) {
  Bytes cells(memory.raw() + extent.begin, memory.raw() + extent.end);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] |= static_cast<std::uint8_t>(~data[extent.begin - event.offset + i]);
  }
  memory.store(kRawSegment, extent.begin, cells);
}

std::string_view as_name(ByteView data) {
  return {reinterpret_cast<const char*>(data.data()), data.size()};
}

}  // namespace

std::uint32_t count_pieces(const Geometry& geometry, const Event& event) {
  const std::uint64_t size = piece_size(geometry, event);
  if (size == 0 || event.size == 0) {
    return 1;
  }
  return static_cast<std::uint32_t>((event.offset + event.size - 1) / size - event.offset / size +
                                    1);
}

void take_effect(Memory& memory, const Geometry& geometry, const Event& event, ByteView data,
                 std::uint32_t piece) {
  switch (event.kind) {
    case EventKind::write:
      write(memory, event, data, extent_of(geometry, event, piece));
      break;
    case EventKind::program:
      program(memory, event, data, extent_of(geometry, event, piece));
      break;
    case EventKind::erase: {
      const Extent extent = extent_of(geometry, event, piece);
      memory.clear(kRawSegment, extent.begin, extent.end - extent.begin);
      break;
    }
    case EventKind::resize:
      file_table::resize(memory, event.segment, event.offset);
      break;
    case EventKind::create:
      file_table::link(memory, as_name(data), event.segment);
      break;
    case EventKind::remove:
      file_table::unlink(memory, as_name(data));
      break;
    case EventKind::rename:
      file_table::unlink(memory, as_name(data.first(event.offset)));
      file_table::link(memory, as_name(data.subspan(event.offset)), event.segment);
      break;
    case EventKind::sync:
    case EventKind::sync_file:
    case EventKind::sync_directory:
      break;
  }
}

bool makes_durable(const Event& sync, const Event& write) {
  switch (sync.kind) {
    case EventKind::sync_file:
      return !write.changes_directory() && write.segment == sync.segment;
    case EventKind::sync_directory:
      return write.changes_directory();
    case EventKind::sync:
      return true;
    case EventKind::write:
    case EventKind::program:
    case EventKind::erase:
    case EventKind::resize:
    case EventKind::create:
    case EventKind::remove:
    case EventKind::rename:
      break;
  }
  return false;
}

}  // namespace cutpoint
