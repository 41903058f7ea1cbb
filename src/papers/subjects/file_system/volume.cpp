#include "papers/subjects/file_system/volume.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::file_system {
namespace {

// The words of a directory entry.
constexpr std::uint32_t kPresent = 0;
constexpr std::uint32_t kStart = 1;
constexpr std::uint32_t kLength = 2;
constexpr std::uint32_t kEntryWords = 3;

constexpr const char* kDirectoryPage = "directory page";
constexpr const char* kMapSegment = "map segment";
constexpr const char* kIndexTable = "index table";

RecordShape block_shape(const FileSystemConfig& config) {
  return {0, kBlockLink + 1, config.blocks()};
}

RecordShape directory_shape(const FileSystemConfig& config) {
  return {block_shape(config).end(), config.entries_per_page * kEntryWords + PageFile::kSealWords,
          (config.files + config.entries_per_page - 1) / config.entries_per_page};
}

struct CopyShape {
  RecordShape map;
  RecordShape tables;
};

CopyShape copy_shape(const FileSystemConfig& config, std::uint32_t index) {
  RecordShape map{0, config.segment_blocks + PageFile::kSealWords, config.segments};
  RecordShape tables{0, kTableBlocks + config.table_entries + PageFile::kSealWords,
                     config.scheme == Scheme::indexed ? config.tables : 0};
  map.base = directory_shape(config).end() + index * (map.end() + tables.end());
  tables.base = map.end();
  return {map, tables};
}

RecordLayout page_layout(std::string name, const RecordShape& shape,
                         std::vector<FieldLayout> fields, std::string_view other_words) {
  for (std::size_t index = 0; fields.size() + PageFile::kSealWords < shape.words; ++index) {
    fields.push_back({fmt::format("{} {}", other_words, index)});
  }
  fields.push_back({"serial"});
  fields.push_back({"checksum", FieldRole::identifier});
  return {std::move(name), shape, std::move(fields)};
}

}  // namespace

std::optional<CatalogEntry> Directory::find(FileId file) const {
  const PageView words = pages_.read(file / config_->entries_per_page)
                             .subspan(std::size_t{file % config_->entries_per_page} * kEntryWords);
  if (words[kPresent] == 0) {
    return std::nullopt;
  }
  return CatalogEntry{words[kStart], words[kLength]};
}

CatalogEntries Directory::entries() const {
  CatalogEntries all;
  for (FileId file = 0; file < config_->files; ++file) {
    if (const std::optional<CatalogEntry> entry = find(file)) {
      all.emplace(file, *entry);
    }
  }
  return all;
}

void Directory::put(FileId file, const std::optional<CatalogEntry>& entry) const {
  const PageView old = pages_.read(file / config_->entries_per_page);
  Page page(old.begin(), old.end());
  const std::uint32_t first = file % config_->entries_per_page * kEntryWords;
  page[first + kPresent] = entry ? 1 : 0;
  page[first + kStart] = entry ? entry->start : 0;
  page[first + kLength] = entry ? entry->length : 0;
  pages_.write(file / config_->entries_per_page, page);
}

Word StorageMap::get(Block block) {
  return segments_.read(block / config_->segment_blocks)[block % config_->segment_blocks];
}

Word StorageMap::peek(Block block) const {
  return segments_.peek(block / config_->segment_blocks)[block % config_->segment_blocks];
}

void StorageMap::set(Block block, Word cell) {
  segments_.alter(block / config_->segment_blocks)[block % config_->segment_blocks] = cell;
}

Block StorageMap::find_free(std::uint32_t count, Block near) {
  for (const Block from : {near - near % config_->segment_blocks, Block{0}}) {
    std::uint32_t run = 0;
    for (Block block = from; block < config_->blocks(); ++block) {
      run = get(block) == kFree ? run + 1 : 0;
      if (run == count) {
        return block + 1 - count;
      }
    }
  }
  throw Refused(count == 1
                    ? "the disk is full: no block is free"
                    : fmt::format("the disk is full: no {} blocks in a row are free", count));
}

Volume::Volume(Device& device, const FileSystemConfig& settings)
    : config(settings),
      blocks(device, block_shape(config)),
      directory({device, directory_shape(config), kDirectoryPage}, config),
      map(copy(0)[0], config),
      tables(copy(0)[1], config.resident_tables) {}

AdminCopy Volume::copy(std::uint32_t index) const {
  const CopyShape shape = copy_shape(config, index);
  return {PageFile(blocks.device(), shape.map, kMapSegment),
          PageFile(blocks.device(), shape.tables, kIndexTable)};
}

void Volume::release_block(Block block) {
  map.set(block, config.lock_released ? kLocked : kFree);
  locked += config.lock_released ? 1 : 0;
}

void Volume::release_table(RecordId table) {
  const std::span<Word> words = tables.alter(table);
  std::fill(words.begin(), words.end(), 0);
  words[kTableState] = config.lock_index_blocks ? kLocked : kFree;
  locked += config.lock_index_blocks ? 1 : 0;
}

void Volume::unlock_released() {
  for (Block block = 0; block < config.blocks(); ++block) {
    if (map.get(block) == kLocked) {
      map.set(block, kFree);
    }
  }
  for (RecordId table = 0; table < tables.file().pages(); ++table) {
    if (tables.read(table)[kTableState] == kLocked) {
      tables.alter(table)[kTableState] = kFree;
    }
  }
  locked = 0;
}

void Volume::flush() {
  map.segments().flush();
  tables.flush();
  blocks.sync();
}

std::uint64_t disk_size(const FileSystemConfig& config) {
  return copy_shape(config, config.restart_points).tables.end();
}

Layout disk_layout(const FileSystemConfig& config) {
  std::vector<FieldLayout> entries;
  for (std::uint32_t entry = 0; entry < config.entries_per_page; ++entry) {
    for (const char* field : {"present", "start", "length"}) {
      entries.push_back({fmt::format("entry {} {}", entry, field)});
    }
  }
  Layout layout{{"block", block_shape(config), {{"data"}, {"link", FieldRole::pointer}}},
                page_layout(kDirectoryPage, directory_shape(config), entries, "")};
  for (std::uint32_t index = 0; index <= config.restart_points; ++index) {
    const std::string prefix = index == 0 ? "" : fmt::format("restart copy {} ", index);
    const CopyShape shape = copy_shape(config, index);
    layout.push_back(page_layout(prefix + kMapSegment, shape.map, {}, "cell"));
    if (shape.tables.records > 0) {
      layout.push_back(
          page_layout(prefix + kIndexTable, shape.tables, {{"state"}, {"length"}}, "entry"));
    }
  }
  return layout;
}

}  // namespace cutpoint::file_system
