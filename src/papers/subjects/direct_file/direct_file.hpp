#pragma once

#include "cutpoint/storage/device.hpp"
#include "papers/subjects/direct_file/sector.hpp"

namespace cutpoint::direct_file {

enum class SectorOrder : std::uint8_t {
  safe,   ///< A sector before the link to it, and a record's new copy before its old one goes.
  naive,  ///< The paper's: the link first, and a chain is wiped before it is filled again.
};

struct DirectFileConfig {
  SectorId buckets = 2;
  Checksum checksum = Checksum::adler32;
  SectorOrder write_order = SectorOrder::safe;
  std::size_t records_per_sector = kSlots;
  SectorId overflow_sectors = 1400;

  SectorId sectors() const { return buckets + overflow_sectors; }
};

struct SectorUsage {
  std::size_t records = 0;
  std::size_t overflow_sectors = 0;
  std::size_t overflow_records = 0;
  std::size_t empty_overflow_sectors = 0;
};

/// Dilles's hashed direct file. Bucket n starts at sector n. The overflow sectors follow the
/// buckets without a gap, so the first blank sector is the next to be used. Any call that meets a
/// damaged sector throws Unrecoverable.
class DirectFile {
 public:
  DirectFile(Device& device, const DirectFileConfig& config) : device_(&device), config_(config) {}

  void format();
  /// Finishes or undoes what a crash cut short.
  void recover();

  /// If the name is taken, stores nothing and returns the record that has it. Throws InputError for
  /// a record that does not fit its fields, and Refused if the disk is full.
  std::optional<Mountain> insert(const Mountain& mountain);
  std::optional<Mountain> find(std::string_view name);
  std::optional<Mountain> remove(std::string_view name);

  /// Moves each chain's records towards its start.
  void compact_chains();
  /// Frees the empty overflow sectors, and moves the farthest of the others into the gaps.
  void compact_overflow();

  std::vector<Mountain> records();
  SectorUsage occupancy();
  /// Throws Unrecoverable for damage, and for anything that `recover` would have to mend.
  void verify();
  std::string dump(SectorId id);

  SectorId bucket_of(std::string_view name) const;
  /// Sectors read since construction.
  std::uint64_t reads() const { return reads_; }

 private:
  struct Placed {
    SectorId id;
    Sector sector;
  };
  using Chain = std::vector<Placed>;

  SectorImage read_image(SectorId id);
  Sector read(SectorId id);
  void write_image(SectorId id, const SectorImage& image);
  void write(const Placed& placed);
  void write_and_link(Placed& before, const Placed& overflow);

  /// Stops early at the sector that holds `name`.
  Chain read_chain(SectorId bucket, std::string_view name = {});
  SectorId first_free();

  void compact_chain(SectorId bucket);
  void drop_empty_sectors(SectorId bucket);
  void close_gaps();
  void move_sector(SectorId from, SectorId to);

  Device* device_;
  DirectFileConfig config_;
  std::optional<SectorId> first_free_;
  std::uint64_t reads_ = 0;
};

}  // namespace cutpoint::direct_file
