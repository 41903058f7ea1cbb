#include "cutpoint/storage/disk.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {

Disk::Disk(Device& device) : device_(&device) { device.require(StorageType::disk, "disk"); }

FileType Disk::type(File file) const {
  return file_table::type(device_->memory_, segment_of(file));
}

std::uint32_t Disk::mode(File file) const {
  device_->burn(1);
  device_->note_read(DeviceRead::Kind::mode, segment_of(file));
  return file_table::mode(device_->memory_, segment_of(file));
}

void Disk::set_mode(File file, std::uint32_t mode) const {
  may_fail(CallError::eio);
  device_->issue({.kind = EventKind::set_mode, .segment = segment_of(file), .offset = mode});
}

std::uint64_t Disk::size(File file) const {
  device_->burn(1);
  const SegmentId segment = segment_of(file);
  device_->note_read(DeviceRead::Kind::size, segment);
  return file_table::size(device_->memory_, segment);
}

std::size_t Disk::read(File file, std::uint64_t offset, std::span<std::uint8_t> out) const {
  const std::uint64_t end = size(file);
  const std::size_t count = offset >= end ? 0 : std::min<std::uint64_t>(out.size(), end - offset);
  const auto segment = static_cast<SegmentId>(file);
  device_->note_read(DeviceRead::Kind::bytes, segment, offset, count);
  device_->memory_.load(segment, offset, out.first(count));
  std::fill(out.begin() + static_cast<std::ptrdiff_t>(count), out.end(), 0);
  return count;
}

void Disk::note_read(File file, std::uint64_t offset, std::uint64_t size) const {
  if (const std::uint64_t end = this->size(file); offset < end) {
    device_->note_read(DeviceRead::Kind::bytes, segment_of(file), offset,
                       std::min(size, end - offset));
  }
}

void Disk::write(File file, std::uint64_t offset, ByteView data) const {
  if (data.empty()) {
    return;
  }
  if (offset > geometry().size) {
    throw DiskFull(fmt::format("the disk is too small for a write at {}", offset));
  }
  const SegmentId segment = regular(file);
  const std::uint64_t old_size = size(file);
  check_room(old_size, offset + data.size());
  const std::optional<CallError> error =
      device_->failing_.count(CallError::eio, offset + data.size() > old_size, data.size() > 1);
  if (error == CallError::short_write) {
    data = data.first(data.size() / 2);
  } else if (error) {
    device_->fail(*error);
  }
  remember_synced_contents(file);
  if (offset + data.size() > old_size) {
    device_->issue({.kind = EventKind::resize,
                    .segment = segment,
                    .offset = offset + data.size(),
                    .base = std::max(old_size, offset),
                    .growth = offset > old_size ? Growth::past_a_hole : Growth::append});
  }
  device_->issue({EventKind::write, segment, offset, data.size()}, data);
  if (error) {
    device_->fail(*error, data.size());
  }
}

void Disk::truncate(File file, std::uint64_t size) const {
  const SegmentId segment = regular(file);
  const std::uint64_t old_size = this->size(file);
  check_room(old_size, size);
  may_fail(CallError::eio, size > old_size);
  remember_synced_contents(file);
  device_->issue({.kind = EventKind::resize, .segment = segment, .offset = size, .base = old_size});
}

void Disk::sync(File file) const { sync_as(EventKind::sync_file, file); }

void Disk::sync_data(File file) const { sync_as(EventKind::sync_data, file); }

void Disk::sync_data(File file, std::uint64_t offset, std::uint64_t size) const {
  if (size > 0) {
    sync_as(EventKind::sync_data, file, offset, offset + size);
  }
}

void Disk::print(ByteView text) const {
  if (!text.empty()) {
    device_->issue(
        {EventKind::print, kPrinted, file_table::size(device_->memory_, kPrinted), text.size()},
        text);
  }
}

Bytes Disk::printed() const {
  Bytes text(file_table::size(device_->memory_, kPrinted));
  device_->memory_.load(kPrinted, 0, text);
  return text;
}

void Disk::sync_directory() const {
  may_fail(CallError::eio);
  device_->issue({.kind = EventKind::sync_directory});
}

void Disk::sync_all() const {
  device_->failing_.synced_contents.clear();
  device_->issue({.kind = EventKind::sync});
}

void Disk::check_room(std::uint64_t old_size, std::uint64_t size) const {
  if (size <= old_size) {
    return;
  }
  const std::uint64_t capacity = geometry().size;
  const std::uint64_t room = capacity - std::min(capacity, file_table::used(device_->memory_));
  const bool full = size > capacity || size - old_size > room;
  device_->note_read(DeviceRead::Kind::room, kRawSegment, 0, full ? 0 : room - (size - old_size));
  if (full) {
    throw DiskFull(fmt::format("the disk is full: it holds {} bytes", capacity));
  }
}

void Disk::remember_synced_contents(File file) const {
  FailingCalls& failing = device_->failing_;
  if (failing.sync_effect == FailedSyncEffect::cache_goes_back && !failing.planned.empty() &&
      !failing.synced_contents.contains(segment_of(file))) {
    Bytes& contents = failing.synced_contents[segment_of(file)];
    contents.resize(size(file));
    read(file, 0, contents);
  }
}

void Disk::sync_as(EventKind kind, File file, std::uint64_t begin, std::uint64_t end) const {
  const SegmentId segment = segment_of(file);
  if (type(file) == FileType::directory) {
    may_fail(CallError::eio);
    return device_->issue({.kind = EventKind::sync_directory, .segment = segment});
  }
  FailingCalls& failing = device_->failing_;
  if (failing.count(CallError::eio)) {
    return fail_sync(segment);
  }
  if (failing.counting && failing.owed_errors.erase(segment) > 0) {
    device_->fail(CallError::eio);
  }
  failing.synced_contents.erase(segment);
  device_->issue({.kind = kind, .segment = segment, .offset = begin, .base = end});
}

void Disk::fail_sync(SegmentId file) const {
  FailingCalls& failing = device_->failing_;
  if (const auto old = failing.synced_contents.extract(file)) {
    device_->issue(
        {.kind = EventKind::failed_sync, .segment = file, .size = old.mapped().size(), .base = 1},
        old.mapped());
  } else {
    device_->issue({.kind = EventKind::failed_sync, .segment = file});
  }
  if (failing.sync_effect != FailedSyncEffect::error_comes_late ||
      !failing.owed_errors.insert(file).second) {
    device_->fail(CallError::eio);
  }
}

void Disk::may_fail(CallError usual, bool takes_space) const {
  if (const std::optional<CallError> error = device_->failing_.count(usual, takes_space)) {
    device_->fail(*error);
  }
}

SegmentId Disk::segment_of(File file) const {
  const auto segment = static_cast<SegmentId>(file);
  if (!file_table::is_file(device_->memory_, segment)) {
    device_->fault(DeviceFault::Kind::wild_access, "use of a file that was never opened");
  }
  return segment;
}

SegmentId Disk::regular(File file) const {
  if (type(file) != FileType::regular) {
    throw DiskError("only a regular file can be written");
  }
  return static_cast<SegmentId>(file);
}

}  // namespace cutpoint
