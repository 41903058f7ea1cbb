#pragma once

#include <cstdint>
#include <string_view>

namespace cutpoint {

enum class StorageType : std::uint8_t {
  main,      ///< A word is written atomically.
  external,  ///< A record is written atomically.
  disk,      ///< Named files, written by sector.
  flash,     ///< Erase blocks and program units.
};

constexpr std::string_view name_of(StorageType type) {
  switch (type) {
    case StorageType::main:
      return "main";
    case StorageType::external:
      return "external";
    case StorageType::disk:
      return "disk";
    case StorageType::flash:
      return "flash";
  }
  return {};
}

/// The file system that a disk behaves as. cutpoint/crash/profiles.hpp has the rules of each.
enum class Profile : std::uint8_t { posix, ext4, ext4_writeback, ext4_journal, xfs, btrfs };

constexpr std::string_view name_of(Profile profile) {
  switch (profile) {
    case Profile::posix:
      return "posix";
    case Profile::ext4:
      return "ext4";
    case Profile::ext4_writeback:
      return "ext4-writeback";
    case Profile::ext4_journal:
      return "ext4-journal";
    case Profile::xfs:
      return "xfs";
    case Profile::btrfs:
      return "btrfs";
  }
  return {};
}

/// The shape of a device. All sizes are in bytes.
struct Geometry {
  StorageType type = StorageType::main;
  std::uint64_t size = 1U << 20U;
  std::uint32_t record_size = 512;   ///< external: where Device::write splits a long write
  std::uint32_t sector_size = 512;   ///< disk: the piece of a torn write
  std::uint32_t block_size = 4096;   ///< flash: what one erase clears
  std::uint32_t program_size = 1;    ///< flash: the alignment and granule of a program
  bool strict = false;               ///< flash: programming a unit that is not erased is a failure
  Profile profile = Profile::posix;  ///< disk
  bool in_order = false;             ///< flash: a cut program leaves a prefix of its bytes
  bool synchronous = false;          ///< flash: each call is durable by the time it returns

  bool operator==(const Geometry&) const = default;
};

}  // namespace cutpoint
