// The flash and disk calls of cutpoint.h.

#include <fmt/core.h>

#include <cstring>

#include "cutpoint/api/c/callback.hpp"
#include "cutpoint/storage/flash.hpp"

namespace cutpoint::c_api {
namespace {

/// Gives the result of `action`, or 0 if it has none.
template <class View, class Action>
auto on_device(const Action& action) {
  return answer([&](RunningCallback& running) {
    const View view(*running.device);
    if constexpr (std::is_void_v<decltype(action(view))>) {
      action(view);
      return 0;
    } else {
      return action(view);
    }
  });
}

int number_of(File file) { return static_cast<int>(file); }

/// A negative number is an error code that the caller did not look at.
File file_of(int number) {
  if (number < 0) {
    throw DiskError("that is no file");
  }
  return File{static_cast<SegmentId>(number)};
}

}  // namespace

extern "C" {

uint32_t cutpoint_flash_blocks(void) {
  return on_device<Flash>([](Flash flash) { return flash.block_count(); });
}

uint32_t cutpoint_flash_block_size(void) {
  return on_device<Flash>([](Flash flash) { return flash.block_size(); });
}

uint32_t cutpoint_flash_program_size(void) {
  return on_device<Flash>([](Flash flash) { return flash.program_size(); });
}

int cutpoint_flash_read(uint32_t block, uint32_t offset, void* buffer, size_t size) {
  return on_device<Flash>([&](Flash flash) { flash.read(block, offset, buffer, size); });
}

int cutpoint_flash_program(uint32_t block, uint32_t offset, const void* data, size_t size) {
  return on_device<Flash>([&](Flash flash) { flash.program(block, offset, data, size); });
}

int cutpoint_flash_erase(uint32_t block) {
  return on_device<Flash>([&](Flash flash) { flash.erase(block); });
}

int cutpoint_flash_sync(void) {
  return on_device<Flash>([](Flash flash) { flash.sync(); });
}

int cutpoint_flash_read_at(uint32_t address, void* buffer, size_t size) {
  return on_device<Flash>([&](Flash flash) {
    flash.read(address / flash.block_size(), address % flash.block_size(), buffer, size);
  });
}

int cutpoint_flash_program_at(uint32_t address, const void* data, size_t size) {
  return on_device<Flash>([&](Flash flash) {
    flash.program(address / flash.block_size(), address % flash.block_size(), data, size);
  });
}

int cutpoint_flash_erase_at(uint32_t address, size_t size) {
  return on_device<Flash>([&](Flash flash) {
    if (address % flash.block_size() != 0 || size % flash.block_size() != 0) {
      running_callback().device->fault(
          DeviceFault::Kind::wild_access,
          fmt::format("erase of {} bytes at {}: not whole blocks of {}", size, address,
                      flash.block_size()));
    }
    for (std::uint32_t done = 0; done < size / flash.block_size(); ++done) {
      flash.erase(address / flash.block_size() + done);
    }
  });
}

uint32_t cutpoint_disk_sector_size(void) {
  return on_device<Disk>([](Disk disk) { return disk.geometry().sector_size; });
}

int cutpoint_disk_open(const char* path) {
  return on_device<Disk>([&](Disk disk) {
    const std::optional<File> file = *path == 0 ? Disk::root() : disk.open(path);
    return file ? number_of(*file) : int{CUTPOINT_NOT_FOUND};
  });
}

int cutpoint_disk_create(const char* path) {
  return on_device<Disk>([&](Disk disk) { return number_of(disk.create(path)); });
}

int cutpoint_disk_mkdir(const char* path) {
  return on_device<Disk>([&](Disk disk) { return number_of(disk.make_directory(path)); });
}

int cutpoint_disk_rename(const char* from, const char* to) {
  return on_device<Disk>([&](Disk disk) {
    if (!disk.open(from)) {
      return int{CUTPOINT_NOT_FOUND};
    }
    disk.rename(from, to);
    return 0;
  });
}

int cutpoint_disk_remove(const char* path) {
  return on_device<Disk>([&](Disk disk) {
    if (!disk.open(path)) {
      return int{CUTPOINT_NOT_FOUND};
    }
    disk.remove(path);
    return 0;
  });
}

int cutpoint_disk_list(int directory, size_t index, char* name, size_t capacity) {
  return on_device<Disk>([&](Disk disk) {
    const std::vector<std::string> names = disk.list(file_of(directory));
    if (index >= names.size()) {
      return int{CUTPOINT_NOT_FOUND};
    }
    if (names[index].size() >= capacity) {
      return int{CUTPOINT_INVALID};
    }
    std::memcpy(name, names[index].c_str(), names[index].size() + 1);
    return 0;
  });
}

int cutpoint_disk_is_directory(int file) {
  return on_device<Disk>(
      [&](Disk disk) { return disk.type(file_of(file)) == FileType::directory ? 1 : 0; });
}

int64_t cutpoint_disk_size(int file) {
  return on_device<Disk>([&](Disk disk) { return static_cast<int64_t>(disk.size(file_of(file))); });
}

int64_t cutpoint_disk_read(int file, uint64_t offset, void* buffer, size_t size) {
  return on_device<Disk>([&](Disk disk) {
    return static_cast<int64_t>(
        disk.read(file_of(file), offset, {static_cast<std::uint8_t*>(buffer), size}));
  });
}

int64_t cutpoint_disk_write(int file, uint64_t offset, const void* data, size_t size) {
  return on_device<Disk>([&](Disk disk) {
    try {
      disk.write(file_of(file), offset, {static_cast<const std::uint8_t*>(data), size});
    } catch (const IoError& error) {
      if (error.written() == 0) {
        throw;
      }
      return static_cast<int64_t>(error.written());
    }
    return static_cast<int64_t>(size);
  });
}

int cutpoint_disk_truncate(int file, uint64_t size) {
  return on_device<Disk>([&](Disk disk) { disk.truncate(file_of(file), size); });
}

int cutpoint_disk_sync(int file) {
  return on_device<Disk>([&](Disk disk) { disk.sync(file_of(file)); });
}

int cutpoint_disk_sync_data(int file) {
  return on_device<Disk>([&](Disk disk) { disk.sync_data(file_of(file)); });
}

}  // extern "C"

}  // namespace cutpoint::c_api
