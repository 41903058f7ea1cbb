#pragma once

#include <sqlite3.h>

#include <utility>

#include "cutpoint/storage/disk.hpp"

namespace cutpoint::sqlite {

/// What the open files of one VFS share.
struct VfsState {
  std::optional<Disk> disk;  ///< none once the power is off
  std::uint64_t hash_of_writes = 0;
  bool call_failed = false;
};

/// SQLite's operating system, for one connection: files on a simulated disk, a clock that stands
/// still, and random bytes that depend only on the files. It syncs, and reports errors, exactly as
/// SQLite's own unix VFS does on Linux.
class Vfs {
 public:
  /// While one exists, this VFS is SQLite's default and seeds its process-wide random
  /// generator.
  class InUse {
   public:
    explicit InUse(Vfs& vfs);
    InUse(const InUse&) = delete;
    InUse& operator=(const InUse&) = delete;
    ~InUse();

   private:
    sqlite3_vfs* ours_;
    sqlite3_vfs* previous_;
  };

  explicit Vfs(Disk disk);
  Vfs(const Vfs&) = delete;
  Vfs& operator=(const Vfs&) = delete;

  /// From now on every file call fails, and leaves the disk alone.
  void power_off() { state_.disk.reset(); }

  /// Whether SQLite has been told of a failed call since this was last asked.
  bool take_failure() { return std::exchange(state_.call_failed, false); }

 private:
  VfsState state_;
  sqlite3_vfs vfs_{};
};

}  // namespace cutpoint::sqlite
