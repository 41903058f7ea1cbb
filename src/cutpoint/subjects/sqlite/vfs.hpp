#pragma once

#include <sqlite3.h>

#include "cutpoint/storage/disk.hpp"

namespace cutpoint::sqlite {

/// SQLite's operating system, for one connection: files on a simulated disk, a clock that stands
/// still, and random bytes that depend only on what the disk holds. It syncs the directory exactly
/// where SQLite's own unix VFS does.
class Vfs {
 public:
  /// While one executions, this VFS is SQLite's default and seeds its process-wide random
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
  void power_off() { disk_.reset(); }

 private:
  std::optional<Disk> disk_;
  sqlite3_vfs vfs_{};
};

}  // namespace cutpoint::sqlite
