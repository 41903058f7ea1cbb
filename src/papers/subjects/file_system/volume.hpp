#pragma once

#include <map>

#include "cutpoint/api/layout.hpp"
#include "papers/subjects/file_system/config.hpp"
#include "papers/subjects/file_system/pages.hpp"
#include "papers/subjects/file_system/types.hpp"

/// What lies on the disk, which docs/subjects/file-system.md lays out.
namespace cutpoint::file_system {

/// Where a file's storage is. `start` is its first block, or under `indexed` its index table.
struct CatalogEntry {
  RecordId start = kNullRecord;
  Word length = 0;

  bool operator==(const CatalogEntry&) const = default;
};
using CatalogEntries = std::map<FileId, CatalogEntry>;

/// The states of a map cell or an index table.
inline constexpr Word kFree = 0;
inline constexpr Word kLocked = 1;  ///< released since the last global update
inline constexpr Word kInUse = 2;
/// An integrated map's cell for a block that has a next one holds this plus the next one.
inline constexpr Word kFirstLink = 3;

/// The words of a block, and of an index table.
inline constexpr std::uint32_t kBlockData = 0;
inline constexpr std::uint32_t kBlockLink = 1;
inline constexpr std::uint32_t kTableState = 0;
inline constexpr std::uint32_t kTableLength = 1;
inline constexpr std::uint32_t kTableBlocks = 2;

class Directory {
 public:
  Directory(const PageFile& pages, const FileSystemConfig& config)
      : pages_(pages), config_(&config) {}

  const PageFile& pages() const { return pages_; }
  std::optional<CatalogEntry> find(FileId file) const;
  CatalogEntries entries() const;
  /// Nothing removes the entry.
  void put(FileId file, const std::optional<CatalogEntry>& entry) const;

 private:
  PageFile pages_;
  const FileSystemConfig* config_;
};

/// A cell for each block, in segments of which a few are resident.
class StorageMap {
 public:
  StorageMap(const PageFile& segments, const FileSystemConfig& config)
      : segments_(segments, config.resident_segments), config_(&config) {}

  ResidentPages& segments() { return segments_; }
  const ResidentPages& segments() const { return segments_; }

  Word get(Block block);
  Word peek(Block block) const;
  void set(Block block, Word cell);
  /// The first of `count` free blocks in a row, looking first in the segment of `near`. Throws
  /// Refused.
  Block find_free(std::uint32_t count, Block near);

 private:
  ResidentPages segments_;
  const FileSystemConfig* config_;
};

/// The map and the index tables: the working copy, or a restart point.
using AdminCopy = std::array<PageFile, 2>;

/// The parts of the disk, with what is resident of them. `config` must outlive it.
struct Volume {
  Volume(Device& device, const FileSystemConfig& settings);

  /// 0 is the working copy, and the others hold restart points.
  AdminCopy copy(std::uint32_t index) const;

  void release_block(Block block);
  void release_table(RecordId table);
  /// Frees the blocks and tables that are locked.
  void unlock_released();
  /// Makes the working copy on the disk up to date and durable.
  void flush();

  const FileSystemConfig& config;
  RecordFile blocks;
  Directory directory;
  StorageMap map;
  ResidentPages tables;
  /// How many blocks and tables are locked.
  std::size_t locked = 0;
};

std::uint64_t disk_size(const FileSystemConfig& config);
Layout disk_layout(const FileSystemConfig& config);

}  // namespace cutpoint::file_system
