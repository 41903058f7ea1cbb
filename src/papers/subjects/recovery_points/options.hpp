#pragma once

#include "cutpoint/api/settings.hpp"
#include "papers/recovery/recoverable_file.hpp"

namespace cutpoint::recovery_points {

enum class FileKind : std::uint8_t { memory, disk, shared_memory };

inline constexpr std::uint32_t kRecordWords = 3;
inline constexpr std::uint32_t kMaxPoints = 64;

struct Options {
  RecoveryMode mode = RecoveryMode::disjoint;
  FileKind file = FileKind::memory;
  std::uint32_t files = 2;
  std::uint32_t records = 2;  ///< in each file
  std::uint32_t max_points = 8;
  CacheOptions cache{.records_in_memory = 0};
};

Options read_options(Settings& settings);

/// A file on disk loses its name at once, so that none is left however the process ends.
std::unique_ptr<RecordStore> make_store(const Options& options);

}  // namespace cutpoint::recovery_points
