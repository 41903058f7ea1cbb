#pragma once

#include "cutpoint/storage/failing_calls.hpp"
#include "cutpoint/storage/geometry.hpp"

/// What each file system guarantees. docs/file-systems.md has the same table, with its sources.
/// Where those disagree, a profile allows the state.
namespace cutpoint {

inline constexpr std::uint64_t kFileSystemBlock = 4096;

/// What a file shows where its size has got ahead of the data that was appended.
enum class SizeLead : std::uint8_t { none, zeros, stale_bytes };

/// The defaults are `posix`, which guarantees only an atomic rename and an atomic sector.
struct ProfileRules {
  bool names_in_order = false;
  bool everything_in_order = false;
  bool appends_in_order = false;  ///< the appends to one file last as a prefix
  SizeLead size_lead = SizeLead::stale_bytes;
  bool atomic_block = false;
  bool entry_needs_directory = false;  ///< no name lasts in a directory whose creation is lost
  bool sync_covers_own_name = false;   ///< a new file's name; after fsync, a rename too
  bool new_file_sync_covers_names = false;
  bool directory_sync_covers_data = false;
  FailedSyncEffect failed_sync = FailedSyncEffect::cache_keeps_data;

  /// Whether a grown file can show what its blocks held before.
  constexpr bool exposes_stale_bytes() const { return size_lead == SizeLead::stale_bytes; }
};

constexpr ProfileRules rules_of(Profile profile) {
  switch (profile) {
    case Profile::posix:
      break;
    case Profile::ext4:
      return {.names_in_order = true,
              .appends_in_order = true,
              .size_lead = SizeLead::zeros,
              .entry_needs_directory = true,
              .sync_covers_own_name = true,
              .new_file_sync_covers_names = true};
    case Profile::ext4_writeback:
      return {.names_in_order = true,
              .entry_needs_directory = true,
              .sync_covers_own_name = true,
              .new_file_sync_covers_names = true};
    case Profile::ext4_journal:
      return {.names_in_order = true,
              .everything_in_order = true,
              .appends_in_order = true,
              .size_lead = SizeLead::none,
              .atomic_block = true,
              .entry_needs_directory = true,
              .sync_covers_own_name = true,
              .new_file_sync_covers_names = true,
              .directory_sync_covers_data = true,
              .failed_sync = FailedSyncEffect::error_comes_late};
    case Profile::xfs:
      return {.names_in_order = true,
              .appends_in_order = true,
              .size_lead = SizeLead::none,
              .entry_needs_directory = true,
              .sync_covers_own_name = true,
              .new_file_sync_covers_names = true};
    case Profile::btrfs:
      return {.appends_in_order = true,
              .size_lead = SizeLead::none,
              .atomic_block = true,
              .entry_needs_directory = true,
              .sync_covers_own_name = true,
              .failed_sync = FailedSyncEffect::cache_goes_back};
  }
  return {};
}

}  // namespace cutpoint
