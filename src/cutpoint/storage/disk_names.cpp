// The calls of a Disk that find, list and change names.

#include <fmt/core.h>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/storage/disk.hpp"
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

bool is_within(std::string_view path, std::string_view directory) {
  return path.size() > directory.size() && path.starts_with(directory) &&
         path[directory.size()] == '/';
}

}  // namespace

std::optional<File> Disk::open(std::string_view name) const {
  device_->burn(1);
  const std::optional<SegmentId> file = locate(name).file;
  return file ? std::optional(File{*file}) : std::nullopt;
}

File Disk::create(std::string_view name) const { return create(name, 0644); }

File Disk::create(std::string_view name, std::uint32_t mode) const {
  const Location place = locate(name);
  check_name(place.name);
  if (is_directory(place.file)) {
    throw DiskError(fmt::format("\"{}\" is a directory", name));
  }
  return make(place, FileType::regular, mode == 0644 ? std::nullopt : std::optional(mode));
}

File Disk::create_unnamed(std::optional<std::uint32_t> mode) const {
  return make({kRootDirectory, "", std::nullopt}, FileType::regular, mode);
}

File Disk::make_directory(std::string_view name, std::optional<std::uint32_t> mode) const {
  return make(vacant(name), FileType::directory, mode);
}

File Disk::symlink(std::string_view target, std::string_view name) const {
  return make(vacant(name), FileType::symlink, std::nullopt, target);
}

void Disk::link(File file, std::string_view name) const {
  const Location place = vacant(name);
  if (type(file) == FileType::directory) {
    throw DiskError("a directory cannot have a second name");
  }
  may_fail(CallError::enospc);
  device_->issue({.kind = EventKind::link,
                  .segment = segment_of(file),
                  .size = place.name.size(),
                  .directory = place.directory,
                  .to_directory = place.directory,
                  .file_type = type(file)},
                 as_bytes(place.name));
}

void Disk::rename(std::string_view from, std::string_view to) const {
  const Location target = locate(to);
  check_name(target.name);
  const Location source = existing(from);
  if (is_directory(source.file) && is_within(to, from)) {
    throw DiskError(fmt::format("\"{}\" cannot move into itself", from));
  }
  if (target.file && target.file != source.file) {
    if (is_directory(source.file) != is_directory(target.file)) {
      throw DiskError(fmt::format("only one of \"{}\" and \"{}\" is a directory", from, to));
    }
    check_empty(*target.file, to);
  }
  move(EventKind::rename, source, target);
}

void Disk::exchange(std::string_view first, std::string_view second) const {
  if (is_within(first, second) || is_within(second, first)) {
    throw DiskError("a directory cannot be exchanged with what it holds");
  }
  const Location one = existing(first);
  move(EventKind::exchange, one, existing(second));
}

void Disk::remove(std::string_view name) const {
  const Location place = existing(name);
  check_empty(*place.file, name);
  may_fail(CallError::eio);
  device_->issue({.kind = EventKind::remove,
                  .segment = *place.file,
                  .size = place.name.size(),
                  .directory = place.directory,
                  .to_directory = place.directory,
                  .file_type = type(File{*place.file})},
                 as_bytes(place.name));
}

std::vector<std::string> Disk::list() const { return list(root()); }

std::vector<std::string> Disk::list(File directory) const {
  device_->burn(1);
  if (type(directory) != FileType::directory) {
    throw DiskError("only a directory can be listed");
  }
  device_->note_read(DeviceRead::Kind::listing, segment_of(directory));
  std::vector<std::string> names;
  for (file_table::DirectoryEntry& entry :
       file_table::entries(device_->memory_, segment_of(directory))) {
    names.push_back(std::move(entry.name));
  }
  return names;
}

Disk::Location Disk::look_up(SegmentId directory, std::string_view name) const {
  if (device_->notes_reads_) {
    device_->note_read(DeviceRead::Kind::name, directory, hash_text(name));
  }
  return {directory, name, file_table::find(device_->memory_, name, directory)};
}

Disk::Location Disk::locate(std::string_view path) const {
  SegmentId directory = kRootDirectory;
  std::string_view rest = path;
  for (std::size_t slash = 0; (slash = rest.find('/')) != std::string_view::npos;) {
    const std::optional<SegmentId> inner = look_up(directory, rest.substr(0, slash)).file;
    if (!is_directory(inner)) {
      return look_up(kRootDirectory, path);
    }
    directory = *inner;
    rest.remove_prefix(slash + 1);
  }
  return look_up(directory, rest);
}

Disk::Location Disk::existing(std::string_view path) const {
  device_->burn(1);
  const Location place = locate(path);
  if (!place.file) {
    throw DiskError(fmt::format("there is no file named \"{}\"", path));
  }
  return place;
}

Disk::Location Disk::vacant(std::string_view path) const {
  const Location place = locate(path);
  check_name(place.name);
  if (place.file) {
    throw DiskError(fmt::format("\"{}\" exists already", path));
  }
  return place;
}

bool Disk::is_directory(std::optional<SegmentId> file) const {
  return file && type(File{*file}) == FileType::directory;
}

void Disk::check_empty(SegmentId directory, std::string_view path) const {
  if (is_directory(directory) && !list(File{directory}).empty()) {
    throw DiskError(fmt::format("the directory \"{}\" is not empty", path));
  }
}

File Disk::make(const Location& place, FileType type, std::optional<std::uint32_t> mode,
                std::string_view target) const {
  may_fail(CallError::enospc);
  const SegmentId file = file_table::fresh_file(device_->memory_);
  const std::string text = std::string(place.name).append(target);
  device_->issue({.kind = EventKind::create,
                  .segment = file,
                  .offset = target.size(),
                  .size = text.size(),
                  .base = mode ? *mode + 1 : 0,
                  .directory = place.directory,
                  .to_directory = place.directory,
                  .file_type = type},
                 as_bytes(text));
  return File{file};
}

void Disk::move(EventKind kind, const Location& from, const Location& to) const {
  may_fail(CallError::eio);
  const SegmentId swapped = kind == EventKind::exchange ? *to.file : 0;
  const std::string names = std::string(from.name).append(to.name);
  device_->issue({.kind = kind,
                  .segment = *from.file,
                  .offset = from.name.size(),
                  .size = names.size(),
                  .base = swapped,
                  .directory = from.directory,
                  .to_directory = to.directory,
                  .file_type = is_directory(to.file) ? FileType::directory : type(File{*from.file}),
                  .replaces = to.file.has_value()},
                 as_bytes(names));
}

}  // namespace cutpoint
