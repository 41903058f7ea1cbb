#pragma once

#include <cstdint>

namespace cutpoint::file_system {

enum class Scheme : std::uint8_t { linked, direct, indexed, integrated };

/// When a change to one file's storage reaches the disk.
enum class FileUpdate : std::uint8_t {
  deferred,         ///< At the next global update, or when its page is displaced.
  ordered,          ///< At once: allocations in the map, then the directory, then releases.
  map_first,        ///< At once: the whole change to the map, then the directory.
  directory_first,  ///< At once: the directory, then the map.
};

/// The defaults are small, so that short scripts displace pages and reuse storage.
struct FileSystemConfig {
  Scheme scheme = Scheme::linked;
  bool lock_released = true;
  bool lock_index_blocks = true;
  FileUpdate file_update = FileUpdate::deferred;

  std::uint32_t files = 3;
  std::uint32_t entries_per_page = 1;
  std::uint32_t segments = 3;
  std::uint32_t segment_blocks = 4;
  std::uint32_t resident_segments = 1;
  std::uint32_t tables = 4;
  std::uint32_t table_entries = 6;
  std::uint32_t resident_tables = 1;

  std::uint32_t restart_points = 3;
  /// Restart begins with the working copy (0), the latest restart point (1), or an older one.
  std::uint32_t fall_back = 0;

  std::uint32_t blocks() const { return segments * segment_blocks; }
};

}  // namespace cutpoint::file_system
