#include "papers/subjects/direct_file/subject.hpp"

#include <algorithm>

#include "cutpoint/api/subject.hpp"

namespace cutpoint::direct_file {
namespace {

/// Small damage to four characters: one bit, a few low bits, or all of them.
std::vector<Word> damaged_values(Word value) {
  if (value == 0) {
    return {'1'};
  }
  std::vector<Word> values{0};
  for (const Word flipped : {0x00000001U, 0x00000100U, 0x00010000U, 0x01000000U, 0x00010201U,
                             0x01020100U, 0x01010101U, 0xFFFFFFFFU}) {
    values.push_back(value ^ flipped);
  }
  return values;
}

}  // namespace

DirectFileConfig DirectFileSubject::configure(Settings& settings) {
  DirectFileConfig config;
  config.buckets = settings.integer("buckets", config.buckets, {1, 10'000},
                                    "sectors that names are hashed to; the paper has 600");
  config.overflow_sectors = settings.integer("overflow_sectors", config.overflow_sectors,
                                             {0, 100'000}, "the rest of the disk");
  config.checksum = settings.choice<Checksum>(
      "checksum", {{"adler32", Checksum::adler32}, {"crc32", Checksum::crc32}}, "of each sector");
  config.write_order = settings.choice<SectorOrder>(
      "write_order", {{"auto", SectorOrder::safe}, {"naive", SectorOrder::naive}},
      "naive is the paper's: a link before its sector");
  config.records_per_sector =
      settings.integer("records_per_sector", config.records_per_sector, {1, kSlots},
                       "slots in use; with fewer, shorter scripts overflow");
  return config;
}

Traits DirectFileSubject::traits(const Options& options) {
  const RecordShape shape{.words = kSectorWords, .records = options.sectors()};
  return {
      .summary = "Dilles's hashed direct file, with a chain of overflow sectors for each bucket",
      .storage = {.type = StorageType::external, .size = shape.end()},
      .also_on = {StorageType::disk},
      .layout = {{"sector", shape, sector_fields()}}};
}

std::optional<Mountain> DirectFileSubject::apply(const DirectFileModel::Op& op) {
  switch (op.kind) {
    case DirectFileModel::Kind::insert:
      return file_.insert(op.mountain);
    case DirectFileModel::Kind::erase:
      return file_.remove(op.mountain.name);
    case DirectFileModel::Kind::search:
      return file_.find(op.mountain.name);
    case DirectFileModel::Kind::compact_chains:
      file_.compact_chains();
      break;
    case DirectFileModel::Kind::compact_overflow:
      file_.compact_overflow();
      // `may_refuse` trusts this count, so an empty sector that was kept would excuse a full disk.
      if (file_.occupancy().empty_overflow_sectors > 0) {
        throw Unrecoverable("compaction left an empty overflow sector");
      }
      break;
  }
  return std::nullopt;
}

DirectFileModel::State DirectFileSubject::contents() {
  DirectFileModel::State records;
  for (const Mountain& mountain : file_.records()) {
    if (!records.insert(mountain).second) {
      throw Unrecoverable(show(mountain.name) + " is stored twice");
    }
  }
  return records;
}

Finding DirectFileSubject::check() {
  try {
    file_.verify();
    return std::nullopt;
  } catch (const Unrecoverable& damage) {
    return damage.what();
  }
}

std::vector<DamageSite> DirectFileSubject::damage_sites() {
  std::vector<DamageSite> sites;
  const std::uint64_t end = (config_.buckets + file_.occupancy().overflow_sectors) * kSectorSize;
  for (std::uint64_t offset = 0; offset < end; offset += kWordSize) {
    sites.push_back({offset, damaged_values(device_->read_word(offset))});
  }
  return sites;
}

bool DirectFileSubject::may_refuse(const DirectFileModel::State& before,
                                   const DirectFileModel::Op& op) {
  const SectorId bucket = file_.bucket_of(op.mountain.name);
  const auto neighbours = static_cast<std::size_t>(std::count_if(
      before.begin(), before.end(),
      [&](const Mountain& record) { return file_.bucket_of(record.name) == bucket; }));
  const bool fills_sectors = neighbours > 0 && neighbours % config_.records_per_sector == 0;
  return op.kind == DirectFileModel::Kind::insert && !before.contains(op.mountain) &&
         fills_sectors && file_.occupancy().overflow_sectors == config_.overflow_sectors;
}

CUTPOINT_SUBJECT("direct-file", DirectFileSubject);

}  // namespace cutpoint::direct_file
