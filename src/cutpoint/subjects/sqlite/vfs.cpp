#include "cutpoint/subjects/sqlite/vfs.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/random.hpp"

namespace cutpoint::sqlite {
namespace {

constexpr int kMaxPathLength = 100;
constexpr double kJulianDay = 2451545;
/// Enough for the header of a database, a journal or a WAL, and less than a sector.
constexpr std::size_t kHeaderSize = 100;

struct VfsFile {
  sqlite3_file base;
  VfsState* state;
  File file;
  bool owes_directory_sync;
  /// The WAL index. It is volatile, as the first connection to a real one empties it.
  std::vector<Bytes> shared_regions{};
};

VfsFile& open_file(sqlite3_file* file) { return *reinterpret_cast<VfsFile*>(file); }
VfsState& state_of(sqlite3_vfs* vfs) { return *static_cast<VfsState*>(vfs->pAppData); }

/// Exceptions must not pass through C, so a call that throws gives `failure`. Only a write tells a
/// full disk from other errors. The device remembers a misuse, so none is hidden.
template <class Call>
int guarded(VfsState& state, int failure, Call&& call) noexcept {
  try {
    return state.disk ? call(*state.disk) : failure;
  } catch (const DiskFull&) {
    state.call_failed = true;
    return failure == SQLITE_IOERR_WRITE ? SQLITE_FULL : failure;
  } catch (const std::exception&) {
    state.call_failed = true;
    return failure;
  }
}

template <class Call>
int on_file(sqlite3_file* base, int failure, Call&& call) noexcept {
  VfsFile& open = open_file(base);
  return guarded(*open.state, failure, [&](Disk disk) { return call(disk, open.file); });
}

int close_file(sqlite3_file* base) {
  open_file(base).~VfsFile();
  return SQLITE_OK;
}

int read_file(sqlite3_file* base, void* buffer, int size, sqlite3_int64 offset) {
  return on_file(base, SQLITE_IOERR_READ, [&](Disk disk, File file) {
    const std::span out(static_cast<std::uint8_t*>(buffer), static_cast<std::size_t>(size));
    const bool whole = disk.read(file, static_cast<std::uint64_t>(offset), out) == out.size();
    return whole ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
  });
}

/// Goes on after a short write.
void write_whole(Disk disk, File file, std::uint64_t offset, ByteView data) {
  while (true) {
    try {
      return disk.write(file, offset, data);
    } catch (const IoError& error) {
      if (error.written() == 0) {
        throw;
      }
      offset += error.written();
      data = data.subspan(error.written());
    }
  }
}

int write_file(sqlite3_file* base, const void* data, int size, sqlite3_int64 offset) {
  return on_file(base, SQLITE_IOERR_WRITE, [&](Disk disk, File file) {
    const ByteView bytes(static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size));
    std::uint64_t& hash = open_file(base).state->hash_of_writes;
    hash = hash_bytes(bytes, hash);
    write_whole(disk, file, static_cast<std::uint64_t>(offset), bytes);
    return SQLITE_OK;
  });
}

int truncate_file(sqlite3_file* base, sqlite3_int64 size) {
  return on_file(base, SQLITE_IOERR_TRUNCATE, [&](Disk disk, File file) {
    disk.truncate(file, static_cast<std::uint64_t>(size));
    return SQLITE_OK;
  });
}

// The unix VFS calls fdatasync whatever the flags are.
int sync_file(sqlite3_file* base, int /*flags*/) {
  return on_file(base, SQLITE_IOERR_FSYNC, [&](Disk disk, File file) {
    disk.sync_data(file);
    try {
      if (std::exchange(open_file(base).owes_directory_sync, false)) {
        disk.sync_data(Disk::root());
      }
    } catch (const IoError&) {
      return SQLITE_OK;  // it ignores this error, since some file systems cannot sync a directory
    }
    return SQLITE_OK;
  });
}

int file_size(sqlite3_file* base, sqlite3_int64* size) {
  return on_file(base, SQLITE_IOERR_FSTAT, [&](Disk disk, File file) {
    *size = static_cast<sqlite3_int64>(disk.size(file));
    return SQLITE_OK;
  });
}

int sector_size(sqlite3_file* base) {
  return on_file(base, 0,
                 [](Disk disk, File) { return static_cast<int>(disk.geometry().sector_size); });
}

int map_shared(sqlite3_file* base, int region, int size, int extend, void volatile** out) {
  return on_file(base, SQLITE_IOERR_SHMMAP, [&](Disk, File) {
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
  return guarded(state_of(vfs), SQLITE_CANTOPEN, [&](Disk disk) {
    const bool may_create = (flags & SQLITE_OPEN_CREATE) != 0;
    std::optional<File> file = name == nullptr ? disk.create_unnamed() : disk.open(name);
    if (!file && !may_create) {
      return SQLITE_CANTOPEN;
    }
    if (!file) {
      file = disk.create(name);
    }
    if (name != nullptr && (flags & SQLITE_OPEN_DELETEONCLOSE) != 0) {
      disk.remove(name);
    }
    const bool is_journal =
        (flags & (SQLITE_OPEN_MAIN_JOURNAL | SQLITE_OPEN_SUPER_JOURNAL | SQLITE_OPEN_WAL)) != 0;
    new (base) VfsFile{{&kFileMethods}, &state_of(vfs), *file, may_create && is_journal};
    if (out_flags != nullptr) {
      *out_flags = flags;
    }
    return SQLITE_OK;
  });
}

int delete_path(sqlite3_vfs* vfs, const char* name, int sync_directory) {
  const int status = guarded(state_of(vfs), SQLITE_IOERR_DELETE, [&](Disk disk) {
    if (!disk.open(name)) {
      return SQLITE_IOERR_DELETE_NOENT;
    }
    disk.remove(name);
    return SQLITE_OK;
  });
  if (status != SQLITE_OK || sync_directory == 0) {
    return status;
  }
  return guarded(state_of(vfs), SQLITE_IOERR_DIR_FSYNC, [](Disk disk) {
    disk.sync_data(Disk::root());
    return SQLITE_OK;
  });
}

int access_path(sqlite3_vfs* vfs, const char* name, int question, int* answer) {
  return guarded(state_of(vfs), SQLITE_IOERR_ACCESS, [&](Disk disk) {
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

// A fixed seed would repeat salts after a crash, and make stale journal records look fresh. The
// headers hold the salts that are in use, and SQLite reads them anyway. To read any more would make
// the search tell apart crash states that SQLite cannot.
int random_bytes(sqlite3_vfs* vfs, int size, char* out) {
  std::uint64_t seed = state_of(vfs).hash_of_writes;
  guarded(state_of(vfs), SQLITE_IOERR_READ, [&](Disk disk) {
    for (const std::string& name : disk.list()) {
      const File file = disk.open(name).value();
      std::array<std::uint8_t, kHeaderSize> header{};
      disk.read(file, 0, header);
      seed = hash_bytes(header, seed + disk.size(file));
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

Vfs::Vfs(Disk disk) : state_{.disk = disk} {
  vfs_.iVersion = 1;
  vfs_.szOsFile = sizeof(VfsFile);
  vfs_.mxPathname = kMaxPathLength;
  vfs_.zName = "cutpoint";
  vfs_.pAppData = &state_;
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
