#pragma once

#include <set>

#include "papers/subjects/file_system/addressing.hpp"

namespace cutpoint::file_system {

/// A row of the active file table: an open file.
struct ActiveFile {
  CatalogEntry entry{};
  bool catalogued = false;
  bool locked = false;
  bool altered = false;  ///< the directory does not have this entry yet
};

/// The paper's primitives. Files are numbered below `Config::files`, and `at` counts blocks from 0.
/// A call that does not reply `ok` changes nothing; nor does one that throws Refused, for want of
/// storage.
class FileSystem {
 public:
  FileSystem(Device& device, const FileSystemConfig& config);
  FileSystem(const FileSystem&) = delete;
  FileSystem& operator=(const FileSystem&) = delete;

  void format();
  void restart();
  /// The global update: everything so far becomes durable, and released storage usable.
  void update();

  /// Opens the file, or else makes a temporary one.
  Status open(FileId file);
  /// Makes a temporary file permanent, or else makes a permanent one and leaves it open.
  Status catalogue(FileId file);
  /// Unlocks the file. A temporary one is destroyed.
  Status close(FileId file);
  Status destroy(FileId file);
  /// A locked file cannot be changed or destroyed.
  Status set_lock(FileId file, bool locked);

  Reply read(FileId file, Word at);
  /// At or past the end, these two append.
  Status write(FileId file, Word at, Word data);
  Status insert(FileId file, Word at, Word data, std::optional<Block> near = std::nullopt);
  Status prune(FileId file, Word at);

  /// Every file, catalogued or not.
  CatalogEntries files() const;
  const std::map<FileId, ActiveFile>& active_files() const { return active_; }
  Volume& volume() { return volume_; }
  const Addressing& addressing() const { return *addressing_; }

 private:
  std::optional<CatalogEntry> find_catalogued(FileId file) const;
  Status check_changeable(FileId file) const;
  void write_entry(FileId file, ActiveFile& active);
  void write_directory();
  void entry_changed(ActiveFile& active);
  void update_file();

  FileSystemConfig config_;
  Volume volume_;
  std::unique_ptr<Addressing> addressing_;
  std::map<FileId, ActiveFile> active_;
  /// Destroyed since the last global update, and so still in the directory.
  std::set<FileId> destroyed_;
};

}  // namespace cutpoint::file_system
