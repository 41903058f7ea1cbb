#include "papers/subjects/file_system/subject.hpp"

#include <algorithm>

#include "cutpoint/api/subject.hpp"
#include "papers/subjects/file_system/restart.hpp"

namespace cutpoint::file_system {
namespace {

void read_sizes(Settings& settings, FileSystemConfig& config) {
  const auto read = [&](std::string_view key, std::uint32_t& value, Range range,
                        std::string_view help) {
    value = settings.integer(key, value, range, help);
  };
  read("files", config.files, {1, 64}, "entries in the directory");
  read("entries_per_page", config.entries_per_page, {1, 64}, "of the directory");
  read("segments", config.segments, {1, 64}, "of the storage map");
  read("segment_blocks", config.segment_blocks, {1, 64}, "blocks that one segment maps");
  read("resident_segments", config.resident_segments, {1, 64}, "map segments in core");
  read("tables", config.tables, {1, 128}, "index tables on the disk");
  read("table_entries", config.table_entries, {1, 64}, "blocks that one index table holds");
  read("resident_tables", config.resident_tables, {1, 128}, "index tables in core");
  read("restart_points", config.restart_points, {2, 8}, "copies that are kept");
  read("fall_back", config.fall_back, {0, config.restart_points},
       "restart from the working copy (0), the latest restart point (1), or an older one");
}

std::uint32_t longest_free_run(const Volume& volume) {
  std::uint32_t longest = 0;
  std::uint32_t run = 0;
  for (Block block = 0; block < volume.config.blocks(); ++block) {
    run = volume.map.peek(block) == kFree ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest;
}

bool has_free_table(const Volume& volume) {
  for (RecordId table = 0; table < volume.tables.file().pages(); ++table) {
    if (volume.tables.peek(table)[kTableState] == kFree) {
      return true;
    }
  }
  return false;
}

}  // namespace

FileSystemSubject::Options FileSystemSubject::configure(Settings& settings) {
  Options options;
  FileSystemConfig& config = options.config;
  config.scheme = settings.choice<Scheme>("scheme",
                                          {{"linked", Scheme::linked},
                                           {"direct", Scheme::direct},
                                           {"indexed", Scheme::indexed},
                                           {"integrated", Scheme::integrated}},
                                          "how a file's blocks are addressed");
  config.lock_released = settings.flag("lock_released", config.lock_released,
                                       "released storage waits for the next global update");
  config.lock_index_blocks = settings.flag("lock_index_blocks", config.lock_released,
                                           "so do index tables; by default as lock_released");
  config.file_update = settings.choice<FileUpdate>(
      "file_update",
      {{"deferred", FileUpdate::deferred},
       {"ordered", FileUpdate::ordered},
       {"map-first", FileUpdate::map_first},
       {"directory-first", FileUpdate::directory_first}},
      "all but the first write each change of storage at once, in that order");
  options.keeps_files = settings.choice<bool>(
      "promise", {{"all", true}, {"own-data", false}},
      "own-data lets restart lose or outdate any file, but not show another's data");
  read_sizes(settings, config);
  if (config.file_update != FileUpdate::deferred &&
      (config.scheme != Scheme::direct || !config.lock_released || config.fall_back != 0)) {
    settings.reject("file_update", "needs the direct scheme, lock_released and no fall_back");
  }
  return options;
}

Traits FileSystemSubject::traits(const Options& options) {
  return {.summary = "Smith and Holden's file system, with global update and restart",
          .storage = {.type = StorageType::external, .size = disk_size(options.config)},
          .also_on = {StorageType::disk},
          .durability = Durability::on_sync,
          .layout = disk_layout(options.config)};
}

DirectoryModel FileSystemSubject::model(const Options& options) {
  return {options.config.files, options.config.blocks(), options.keeps_files};
}

Reply FileSystemSubject::apply(const DirectoryModel::Op& op) {
  switch (op.kind) {
    case DirectoryModel::Kind::catalogue:
      return {system_.catalogue(op.file)};
    case DirectoryModel::Kind::destroy:
      return {system_.destroy(op.file)};
    case DirectoryModel::Kind::open:
      return {system_.open(op.file)};
    case DirectoryModel::Kind::close:
      return {system_.close(op.file)};
    case DirectoryModel::Kind::read:
      return system_.read(op.file, op.at);
    case DirectoryModel::Kind::write:
      return {system_.write(op.file, op.at, op.data)};
    case DirectoryModel::Kind::insert:
      return {system_.insert(op.file, op.at, op.data)};
    case DirectoryModel::Kind::prune:
      return {system_.prune(op.file, op.at)};
    case DirectoryModel::Kind::lock:
    case DirectoryModel::Kind::unlock:
      return {system_.set_lock(op.file, op.kind == DirectoryModel::Kind::lock)};
    case DirectoryModel::Kind::update:
      system_.update();
      // `may_refuse` trusts the map, so storage that stayed locked would excuse a full disk.
      if (system_.volume().locked != 0) {
        throw Unrecoverable("a global update left released storage locked");
      }
  }
  return {};
}

DirectoryModel::State FileSystemSubject::contents() {
  const Volume& volume = system_.volume();
  DirectoryModel::State state;
  for (const auto& [id, entry] : system_.files()) {
    const std::optional<std::vector<Block>> blocks = system_.addressing().thread(entry);
    if (!blocks) {
      throw Unrecoverable("the blocks of file " + show(id) + " contradict its entry");
    }
    DirectoryModel::File& file = state.files[id] = {.catalogued = true};
    for (const Block block : *blocks) {
      file.data.push_back(volume.blocks.get(block, kBlockData));
      state.accounted.push_back(block);
    }
  }
  for (const auto& [id, active] : system_.active_files()) {
    DirectoryModel::File& file = state.files[id];
    file.open = true;
    file.catalogued = active.catalogued;
    file.locked = active.locked;
  }
  for (Block block = 0; block < volume.config.blocks(); ++block) {
    if (volume.map.peek(block) == kFree) {
      state.accounted.push_back(block);
    }
  }
  return state;
}

Finding FileSystemSubject::check() {
  try {
    verify(system_.volume(), system_.addressing(), system_.files());
    return std::nullopt;
  } catch (const Unrecoverable& damage) {
    return damage.what();
  }
}

bool FileSystemSubject::may_refuse(const DirectoryModel::State& before,
                                   const DirectoryModel::Op& op) {
  const auto file = before.files.find(op.file);
  if (file == before.files.end()) {
    return false;
  }
  const std::size_t length = file->second.data.size();
  if (op.kind != DirectoryModel::Kind::insert &&
      (op.kind != DirectoryModel::Kind::write || op.at < length)) {
    return false;
  }
  const Volume& volume = system_.volume();
  if (volume.config.scheme == Scheme::indexed &&
      (length == volume.config.table_entries || (length == 0 && !has_free_table(volume)))) {
    return true;
  }
  return longest_free_run(volume) <= (volume.config.scheme == Scheme::direct ? length : 0);
}

CUTPOINT_SUBJECT("file-system", FileSystemSubject);

}  // namespace cutpoint::file_system
