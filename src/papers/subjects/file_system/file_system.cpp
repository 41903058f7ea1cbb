#include "papers/subjects/file_system/file_system.hpp"

#include <algorithm>
#include <utility>

#include "papers/subjects/file_system/restart.hpp"

namespace cutpoint::file_system {

FileSystem::FileSystem(Device& device, const FileSystemConfig& config)
    : config_(config), volume_(device, config_), addressing_(make_addressing(volume_)) {}

void FileSystem::format() {
  for (const PageFile& file :
       {volume_.directory.pages(), volume_.map.segments().file(), volume_.tables.file()}) {
    for (RecordId page = 0; page < file.pages(); ++page) {
      file.write(page, file.blank());
    }
  }
  create_restart_point(volume_);
}

void FileSystem::restart() { file_system::restart(volume_, *addressing_); }

void FileSystem::update() {
  write_directory();
  volume_.unlock_released();
  volume_.flush();
  create_restart_point(volume_);
}

Status FileSystem::open(FileId file) {
  if (!active_.contains(file)) {
    const std::optional<CatalogEntry> entry = find_catalogued(file);
    active_[file] = {.entry = entry.value_or(CatalogEntry{}), .catalogued = entry.has_value()};
  }
  return Status::ok;
}

Status FileSystem::catalogue(FileId file) {
  if (active_.contains(file) ? active_[file].catalogued : find_catalogued(file).has_value()) {
    return Status::exists;
  }
  destroyed_.erase(file);
  active_[file].catalogued = true;
  entry_changed(active_[file]);
  return Status::ok;
}

Status FileSystem::close(FileId file) {
  auto row = active_.extract(file);
  if (row.empty()) {
    return Status::not_open;
  }
  if (row.mapped().catalogued) {
    write_entry(file, row.mapped());
  } else {
    addressing_->release(row.mapped().entry);
    update_file();
  }
  return Status::ok;
}

Status FileSystem::destroy(FileId file) {
  if (!active_.contains(file) && !find_catalogued(file)) {
    return Status::no_such_file;
  }
  open(file);
  if (active_[file].locked) {
    return Status::locked;
  }
  if (std::exchange(active_[file].catalogued, false)) {
    destroyed_.insert(file);
  }
  return close(file);
}

Status FileSystem::set_lock(FileId file, bool locked) {
  if (!active_.contains(file)) {
    return Status::not_open;
  }
  active_[file].locked = locked;
  return Status::ok;
}

Reply FileSystem::read(FileId file, Word at) {
  if (!active_.contains(file)) {
    return {Status::not_open};
  }
  const CatalogEntry& entry = active_[file].entry;
  if (at >= entry.length) {
    return {Status::past_end};
  }
  return {Status::ok, volume_.blocks.get(addressing_->locate(entry, at), kBlockData)};
}

Status FileSystem::write(FileId file, Word at, Word data) {
  if (check_changeable(file) != Status::ok || at >= active_[file].entry.length) {
    return insert(file, at, data);
  }
  volume_.blocks.set(addressing_->locate(active_[file].entry, at), kBlockData, data);
  return Status::ok;
}

Status FileSystem::insert(FileId file, Word at, Word data, std::optional<Block> near) {
  if (const Status status = check_changeable(file); status != Status::ok) {
    return status;
  }
  ActiveFile& active = active_[file];
  addressing_->insert(active.entry, std::min(at, active.entry.length), data, near);
  entry_changed(active);
  return Status::ok;
}

Status FileSystem::prune(FileId file, Word at) {
  if (const Status status = check_changeable(file); status != Status::ok) {
    return status;
  }
  ActiveFile& active = active_[file];
  if (at >= active.entry.length) {
    return Status::past_end;
  }
  addressing_->prune(active.entry, at);
  entry_changed(active);
  return Status::ok;
}

CatalogEntries FileSystem::files() const {
  CatalogEntries all = volume_.directory.entries();
  for (const FileId file : destroyed_) {
    all.erase(file);
  }
  for (const auto& [file, active] : active_) {
    all[file] = active.entry;
  }
  return all;
}

std::optional<CatalogEntry> FileSystem::find_catalogued(FileId file) const {
  return destroyed_.contains(file) ? std::nullopt : volume_.directory.find(file);
}

Status FileSystem::check_changeable(FileId file) const {
  const auto row = active_.find(file);
  if (row == active_.end()) {
    return Status::not_open;
  }
  return row->second.locked ? Status::locked : Status::ok;
}

void FileSystem::write_entry(FileId file, ActiveFile& active) {
  if (active.catalogued && active.altered) {
    volume_.directory.put(file, active.entry);
    active.altered = false;
  }
}

void FileSystem::write_directory() {
  for (const FileId file : std::exchange(destroyed_, {})) {
    volume_.directory.put(file, std::nullopt);
  }
  for (auto& [file, active] : active_) {
    write_entry(file, active);
  }
}

void FileSystem::entry_changed(ActiveFile& active) {
  active.altered = true;
  update_file();
}

// A released block is locked, not free, so a flush records allocations alone until it is unlocked.
void FileSystem::update_file() {
  const FileUpdate order = config_.file_update;
  if (order == FileUpdate::deferred) {
    return;
  }
  if (order == FileUpdate::map_first) {
    volume_.unlock_released();
  }
  if (order != FileUpdate::directory_first) {
    volume_.flush();
  }
  write_directory();
  volume_.blocks.sync();
  volume_.unlock_released();
  volume_.flush();
}

}  // namespace cutpoint::file_system
