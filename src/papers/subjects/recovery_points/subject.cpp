#include "papers/subjects/recovery_points/subject.hpp"

#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "cutpoint/api/subject.hpp"

namespace cutpoint::recovery_points {

Options read_options(Settings& settings) {
  constexpr std::int64_t kMaxFiles = 4;
  Options options;
  options.mode = settings.choice<RecoveryMode>(
      "mode", {{"disjoint", RecoveryMode::disjoint}, {"inclusive", RecoveryMode::inclusive}},
      "recover object by object, or the whole process by fork");
  options.file = settings.choice<FileKind>(
      "file",
      {{"memory", FileKind::memory},
       {"disk", FileKind::disk},
       {"shared-memory", FileKind::shared_memory}},
      "keep records in memory, in real files in the temporary folder, or in shared memory");
  options.files = settings.integer("files", options.files, {1, kMaxFiles}, "how many files");
  options.records = settings.integer("records", options.records, {1, kMaxRecords / kMaxFiles},
                                     "records in each file");
  options.max_points = settings.integer("max_points", options.max_points, {1, kMaxPoints},
                                        "the limit on active points");
  options.cache.drop_by = settings.choice<DropBy>(
      "drop_by", {{"restore", DropBy::restore}, {"discard", DropBy::discard}},
      "how files and objects drop the points that a restore skips");
  options.cache.records_in_memory =
      settings.integer("records_in_memory", options.cache.records_in_memory, {0, 1024},
                       "cached records of a disk file that stay out of its recovery file");
  return options;
}

std::unique_ptr<RecordStore> make_store(const Options& options) {
  if (options.file == FileKind::memory) {
    return std::make_unique<MemoryStore>(kRecordWords, options.records);
  }
  if (options.file == FileKind::shared_memory) {
    return std::make_unique<SharedMemoryStore>(kRecordWords, options.records);
  }
  std::string path = std::filesystem::temp_directory_path() / "cutpoint-records-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) {
    throw RecoveryError(RecoveryError::Kind::storage, "cannot make a temporary file", errno);
  }
  close(descriptor);
  const std::unique_ptr<const char, int (*)(const char*)> name(path.c_str(), unlink);
  return std::make_unique<DiskStore>(path, kRecordWords, options.records);
}

CUTPOINT_SUBJECT("recovery-points", RecoverySubject<>);

}  // namespace cutpoint::recovery_points
