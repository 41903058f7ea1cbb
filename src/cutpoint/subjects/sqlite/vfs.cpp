#include "cutpoint/subjects/sqlite/vfs.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/random.hpp"

namespace cutpoint::sqlite {
namespace {

constexpr int kMaxPathLength = 100;
constexpr double kJulianDay = 2451545;

using PoweredDisk = std::optional<Disk>;

struct VfsFile {
  sqlite3_file base;
  const PoweredDisk* disk;
  File file;
  bool owes_directory_sync;
  /// The WAL index. It is volatile, as the first connection to a real one empties it.
  std::vector<Bytes> shared_regions{};
};

VfsFile& open_file(sqlite3_file* file) { return *reinterpret_cast<VfsFile*>(file); }
const PoweredDisk& disk_of(sqlite3_vfs* vfs) { return *static_cast<PoweredDisk*>(vfs->pAppData); }

/// Exceptions must not pass through C. The device remembers a misuse, so none is hidden.
template <class Call>
int guarded(const PoweredDisk& disk, Call&& call) noexcept {
  try {
    return disk ? call(*disk) : SQLITE_IOERR;
  } catch (const DiskFull&) {
    return SQLITE_FULL;
  } catch (const std::exception&) {
    return SQLITE_IOERR;
  }
}

template <class Call>
int on_file(sqlite3_file* base, Call&& call) noexcept {
  VfsFile& open = open_file(base);
  return guarded(*open.disk, [&](Disk disk) { return call(disk, open.file); });
}

int close_file(sqlite3_file* base) {
  open_file(base).~VfsFile();
  return SQLITE_OK;
}

int read_file(sqlite3_file* base, void* buffer, int size, sqlite3_int64 offset) {
  return on_file(base, [&](Disk disk, File file) {
    const std::span out(static_cast<std::uint8_t*>(buffer), static_cast<std::size_t>(size));
    const bool whole = disk.read(file, static_cast<std::uint64_t>(offset), out) == out.size();
    return whole ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
  });
}

int write_file(sqlite3_file* base, const void* data, int size, sqlite3_int64 offset) {
  return on_file(base, [&](Disk disk, File file) {
    disk.write(file, static_cast<std::uint64_t>(offset),
               {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
    return SQLITE_OK;
  });
}

int truncate_file(sqlite3_file* base, sqlite3_int64 size) {
  return on_file(base, [&](Disk disk, File file) {
    disk.truncate(file, static_cast<std::uint64_t>(size));
    return SQLITE_OK;
  });
}

int sync_file(sqlite3_file* base, int /*flags*/) {
  return on_file(base, [&](Disk disk, File file) {
    disk.sync(file);
    if (std::exchange(open_file(base).owes_directory_sync, false)) {
      disk.sync_directory();
    }
    return SQLITE_OK;
  });
}

int file_size(sqlite3_file* base, sqlite3_int64* size) {
  return on_file(base, [&](Disk disk, File file) {
    *size = static_cast<sqlite3_int64>(disk.size(file));
    return SQLITE_OK;
  });
}

int sector_size(sqlite3_file* base) {
  return on_file(base,
                 [](Disk disk, File) { return static_cast<int>(disk.geometry().sector_size); });
}

int map_shared(sqlite3_file* base, int region, int size, int extend, void volatile** out) {
  return on_file(base, [&](Disk, File) {
    std::vector<Bytes>& regions = open_file(base).shared_regions;
    const auto index = static_cast<std::size_t>(region);
    while (extend != 0 && regions.size() <= index) {
      regions.emplace_back(static_cast<std::size_t>(size));
    }
    *out = index < regions.size() ? regions[index].data() : nullptr;
    return SQLITE_OK;
  });
}

// There is one connection, so every lock is granted and nobody else holds one.
constexpr sqlite3_io_methods kFileMethods{
    .iVersion = 2,
    .xClose = close_file,
    .xRead = read_file,
    .xWrite = write_file,
    .xTruncate = truncate_file,
    .xSync = sync_file,
    .xFileSize = file_size,
    .xLock = [](sqlite3_file*, int) { return SQLITE_OK; },
    .xUnlock = [](sqlite3_file*, int) { return SQLITE_OK; },
    .xCheckReservedLock =
        [](sqlite3_file*, int* held) {
          *held = 0;
          return SQLITE_OK;
        },
    .xFileControl = [](sqlite3_file*, int, void*) { return SQLITE_NOTFOUND; },
    .xSectorSize = sector_size,
    // The unix default, and true here: a torn write never harms the bytes around it.
    .xDeviceCharacteristics = [](sqlite3_file*) { return SQLITE_IOCAP_POWERSAFE_OVERWRITE; },
    .xShmMap = map_shared,
    .xShmLock = [](sqlite3_file*, int, int, int) { return SQLITE_OK; },
    .xShmBarrier = [](sqlite3_file*) {},
    .xShmUnmap =
        [](sqlite3_file* base, int) {
          open_file(base).shared_regions.clear();
          return SQLITE_OK;
        },
    .xFetch = nullptr,
    .xUnfetch = nullptr,
};

int open_path(sqlite3_vfs* vfs, const char* name, sqlite3_file* base, int flags, int* out_flags) {
  base->pMethods = nullptr;
  return guarded(disk_of(vfs), [&](Disk disk) {
    const bool may_create = (flags & SQLITE_OPEN_CREATE) != 0;
    if (name == nullptr || !(may_create || disk.open(name))) {
      return SQLITE_CANTOPEN;
    }
    const std::optional<File> existing = disk.open(name);
    const bool is_journal =
        (flags & (SQLITE_OPEN_MAIN_JOURNAL | SQLITE_OPEN_SUPER_JOURNAL | SQLITE_OPEN_WAL)) != 0;
    new (base) VfsFile{{&kFileMethods},
                       &disk_of(vfs),
                       existing ? *existing : disk.create(name),
                       may_create && is_journal};
    if (out_flags != nullptr) {
      *out_flags = flags;
    }
    return SQLITE_OK;
  });
}

int delete_path(sqlite3_vfs* vfs, const char* name, int sync_directory) {
  return guarded(disk_of(vfs), [&](Disk disk) {
    if (!disk.open(name)) {
      return SQLITE_IOERR_DELETE_NOENT;
    }
    disk.remove(name);
    if (sync_directory != 0) {
      disk.sync_directory();
    }
    return SQLITE_OK;
  });
}

int access_path(sqlite3_vfs* vfs, const char* name, int question, int* answer) {
  return guarded(disk_of(vfs), [&](Disk disk) {
    // As on unix, an empty file does not count as existing.
    const std::optional<File> file = disk.open(name);
    *answer = file && (question != SQLITE_ACCESS_EXISTS || disk.size(*file) > 0) ? 1 : 0;
    return SQLITE_OK;
  });
}

int full_path(sqlite3_vfs* /*vfs*/, const char* name, int size, char* out) {
  sqlite3_snprintf(size, out, "%s", name);
  return SQLITE_OK;
}

// A fixed seed would repeat salts after a crash, and make stale journal records look fresh.
int random_bytes(sqlite3_vfs* vfs, int size, char* out) {
  std::uint64_t seed = 0;
  guarded(disk_of(vfs), [&](Disk disk) {
    for (const std::string& name : disk.list()) {
      const File file = disk.open(name).value();
      Bytes bytes(disk.size(file));
      disk.read(file, 0, bytes);
      seed = hash_bytes(bytes, seed);
    }
    return SQLITE_OK;
  });
  Random random(seed);
  std::generate_n(out, size, [&] { return static_cast<char>(random.next()); });
  return size;
}

}  // namespace

Vfs::InUse::InUse(Vfs& vfs) : ours_(&vfs.vfs_), previous_(sqlite3_vfs_find(nullptr)) {
  sqlite3_vfs_register(ours_, 1);
  sqlite3_randomness(0, nullptr);  // the next draw takes a seed from the default VFS
}

Vfs::InUse::~InUse() {
  sqlite3_vfs_unregister(ours_);
  sqlite3_vfs_register(previous_, 1);
}

Vfs::Vfs(Disk disk) : disk_(disk) {
  vfs_.iVersion = 1;
  vfs_.szOsFile = sizeof(VfsFile);
  vfs_.mxPathname = kMaxPathLength;
  vfs_.zName = "cutpoint";
  vfs_.pAppData = &disk_;
  vfs_.xOpen = open_path;
  vfs_.xDelete = delete_path;
  vfs_.xAccess = access_path;
  vfs_.xFullPathname = full_path;
  vfs_.xRandomness = random_bytes;
  vfs_.xSleep = [](sqlite3_vfs*, int microseconds) { return microseconds; };
  vfs_.xCurrentTime = [](sqlite3_vfs*, double* day) {
    *day = kJulianDay;
    return SQLITE_OK;
  };
}

}  // namespace cutpoint::sqlite
