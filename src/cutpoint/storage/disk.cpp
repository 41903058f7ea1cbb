#include "cutpoint/storage/disk.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {
namespace {

ByteView as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

void check_name(std::string_view name) {
  if (name.empty() || name.size() > file_table::kMaxNameLength ||
      name.find('\0') != std::string_view::npos) {
    throw DiskError(fmt::format("a file name has 1 to {} bytes, none of them zero",
                                file_table::kMaxNameLength));
  }
}

}  // namespace

Disk::Disk(Device& device) : device_(&device) { device.require(StorageType::disk, "disk"); }

std::optional<File> Disk::open(std::string_view name) const {
  device_->burn(1);
  const auto file = file_table::find(device_->memory_, name);
  return file ? std::optional(File{*file}) : std::nullopt;
}

File Disk::create(std::string_view name) const {
  check_name(name);
  const SegmentId file = file_table::fresh_file(device_->memory_);
  device_->issue({.kind = EventKind::create, .segment = file, .size = name.size()}, as_bytes(name));
  return File{file};
}

void Disk::rename(std::string_view from, std::string_view to) const {
  check_name(to);
  const std::string names = std::string(from).append(to);
  device_->issue({EventKind::rename, segment_of(existing(from)), from.size(), names.size()},
                 as_bytes(names));
}

void Disk::remove(std::string_view name) const {
  device_->issue({EventKind::remove, segment_of(existing(name)), 0, name.size()}, as_bytes(name));
}

std::vector<std::string> Disk::list() const {
  device_->burn(1);
  std::vector<std::string> names;
  for (file_table::Entry& entry : file_table::entries(device_->memory_)) {
    names.push_back(std::move(entry.name));
  }
  return names;
}

std::uint64_t Disk::size(File file) const {
  device_->burn(1);
  return file_table::size(device_->memory_, segment_of(file));
}

std::size_t Disk::read(File file, std::uint64_t offset, std::span<std::uint8_t> out) const {
  const std::uint64_t end = size(file);
  device_->memory_.load(segment_of(file), offset, out);
  return offset >= end ? 0 : std::min<std::uint64_t>(out.size(), end - offset);
}

void Disk::write(File file, std::uint64_t offset, ByteView data) const {
  if (data.empty()) {
    return;
  }
  if (offset > geometry().size) {
    throw DiskFull(fmt::format("the disk is too small for a write at {}", offset));
  }
  if (offset + data.size() > size(file)) {
    truncate(file, offset + data.size());
  }
  device_->issue({EventKind::write, segment_of(file), offset, data.size()}, data);
}

void Disk::truncate(File file, std::uint64_t size) const {
  const std::uint64_t old_size = this->size(file);
  const std::uint64_t capacity = geometry().size;
  if (size > old_size &&
      (size > capacity || file_table::used(device_->memory_) + (size - old_size) > capacity)) {
    throw DiskFull(fmt::format("the disk is full: it holds {} bytes", capacity));
  }
  device_->issue({.kind = EventKind::resize, .segment = segment_of(file), .offset = size});
}

void Disk::sync(File file) const {
  device_->issue({.kind = EventKind::sync_file, .segment = segment_of(file)});
}

void Disk::sync_directory() const { device_->issue({.kind = EventKind::sync_directory}); }

File Disk::existing(std::string_view name) const {
  const std::optional<File> file = open(name);
  if (!file) {
    throw DiskError(fmt::format("there is no file named \"{}\"", name));
  }
  return *file;
}

SegmentId Disk::segment_of(File file) const {
  const auto segment = static_cast<SegmentId>(file);
  if (!file_table::is_file(device_->memory_, segment)) {
    device_->fault(DeviceFault::Kind::wild_access, "use of a file that was never opened");
  }
  return segment;
}

}  // namespace cutpoint
