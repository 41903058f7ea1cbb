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
      return event.begins_append() ? geometry.sector_size : 0;
    case EventKind::set_mode:
    case EventKind::print:
    case EventKind::create:
    case EventKind::remove:
    case EventKind::rename:
    case EventKind::link:
    case EventKind::exchange:
    case EventKind::sync:
    case EventKind::sync_file:
    case EventKind::sync_directory:
    case EventKind::sync_data:
    case EventKind::failed_sync:
      break;
  }
  return 0;
}

ByteRange all_bytes(const Event& event) {
  return event.kind == EventKind::resize ? ByteRange{event.base, event.offset}
                                         : ByteRange{event.offset, event.offset + event.size};
}

void write(Memory& memory, const Event& event, ByteView data, ByteRange extent) {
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
void program(Memory& memory, const Event& event, ByteView data, ByteRange extent) {
  Bytes cells(memory.raw() + extent.begin, memory.raw() + extent.end);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] |= static_cast<std::uint8_t>(~data[extent.begin - event.offset + i]);
  }
  memory.store(kRawSegment, extent.begin, cells);
}

std::string_view as_name(ByteView data) {
  return {reinterpret_cast<const char*>(data.data()), data.size()};
}

/// An append that ends part-way never shortens the file, so its pieces add up to the whole.
void resize(Memory& memory, const Event& event, std::uint64_t size) {
  if (size == event.offset || size > file_table::size(memory, event.segment)) {
    file_table::resize(memory, event.segment, size);
  }
}

void replace_contents(Memory& memory, SegmentId file, ByteView contents) {
  file_table::resize(memory, file, contents.size());
  memory.store(file, 0, contents);
}

void change_names(Memory& memory, const Event& event, ByteView data) {
  for (const NameChange& change : name_changes(event, data)) {
    if (change.file == 0) {
      file_table::unlink(memory, change.name, change.directory);
    } else {
      file_table::link(memory, change.name, change.file, change.directory);
    }
  }
}

}  // namespace

std::uint32_t count_pieces(const Geometry& geometry, const Event& event) {
  const std::uint64_t size = piece_size(geometry, event);
  const ByteRange whole = all_bytes(event);
  if (size == 0 || whole.begin == whole.end) {
    return 1;
  }
  return static_cast<std::uint32_t>((whole.end - 1) / size - whole.begin / size + 1);
}

ByteRange bytes_in_pieces(const Geometry& geometry, const Event& event, PieceRange pieces) {
  const ByteRange whole = all_bytes(event);
  const std::uint64_t size = piece_size(geometry, event);
  if (size == 0 || (pieces.first == 0 && pieces.end == kWholeWrite)) {
    return whole;
  }
  const std::uint64_t start = whole.begin / size;
  return {std::max(whole.begin, (start + pieces.first) * size),
          std::min(whole.end, (start + pieces.end) * size)};
}

std::vector<NameChange> name_changes(const Event& event, ByteView data) {
  if (event.kind == EventKind::rename || event.kind == EventKind::exchange) {
    return {
        {event.directory, as_name(data.first(event.offset)), static_cast<SegmentId>(event.base)},
        {event.to_directory, as_name(data.subspan(event.offset)), event.segment}};
  }
  if (!event.changes_directory() || data.empty()) {
    return {};
  }
  return {{event.directory, as_name(data.first(data.size() - event.offset)),
           event.kind == EventKind::remove ? 0 : event.segment}};
}

void make_inode(Memory& memory, const Event& event, ByteView data) {
  if (!file_table::initialize(memory, event.segment, event.file_type)) {
    return;
  }
  if (event.base != 0) {
    file_table::set_mode(memory, event.segment, static_cast<std::uint32_t>(event.base - 1));
  }
  if (event.file_type == FileType::symlink) {
    replace_contents(memory, event.segment, data.last(event.offset));
  }
}

void take_effect(Memory& memory, const Geometry& geometry, const Event& event, ByteView data,
                 std::uint32_t piece) {
  take_effect(memory, geometry, event, data,
              piece == kWholeWrite ? PieceRange{} : PieceRange{piece, piece + 1});
}

void take_effect(Memory& memory, const Geometry& geometry, const Event& event, ByteView data,
                 PieceRange pieces) {
  const ByteRange extent = bytes_in_pieces(geometry, event, pieces);
  switch (event.kind) {
    case EventKind::write:
      return write(memory, event, data, extent);
    case EventKind::program:
      return program(memory, event, data, extent);
    case EventKind::erase:
      return memory.clear(kRawSegment, extent.begin, extent.end - extent.begin);
    case EventKind::resize:
      return resize(memory, event, extent.end);
    case EventKind::set_mode:
      return file_table::set_mode(memory, event.segment, static_cast<std::uint32_t>(event.offset));
    case EventKind::print:
      file_table::resize(memory, kPrinted, extent.end);
      return write(memory, event, data, extent);
    case EventKind::create:
      make_inode(memory, event, data);
      return change_names(memory, event, data);
    case EventKind::remove:
    case EventKind::rename:
    case EventKind::link:
    case EventKind::exchange:
      return change_names(memory, event, data);
    case EventKind::failed_sync:
      if (event.base != 0) {
        replace_contents(memory, event.segment, data);
      }
      break;
    case EventKind::sync:
    case EventKind::sync_file:
    case EventKind::sync_directory:
    case EventKind::sync_data:
      break;
  }
}

bool makes_durable(const Event& sync, const Event& write) {
  switch (sync.kind) {
    case EventKind::sync:
      return true;
    case EventKind::sync_file:
      return !write.changes_directory() && write.segment == sync.segment;
    case EventKind::sync_data:
      return write.segment == sync.segment &&
             (write.kind == EventKind::resize ||
              (write.kind == EventKind::write &&
               (sync.base == 0 ||
                (write.offset >= sync.offset && write.offset + write.size <= sync.base))));
    case EventKind::sync_directory:
      if (!write.changes_directory()) {
        return write.kind == EventKind::set_mode && write.segment == sync.segment;
      }
      return sync.segment == kRawSegment || sync.segment == write.directory ||
             sync.segment == write.to_directory;
    case EventKind::failed_sync:
    case EventKind::write:
    case EventKind::program:
    case EventKind::erase:
    case EventKind::resize:
    case EventKind::set_mode:
    case EventKind::print:
    case EventKind::create:
    case EventKind::remove:
    case EventKind::rename:
    case EventKind::link:
    case EventKind::exchange:
      break;
  }
  return false;
}

}  // namespace cutpoint
