#include "papers/subjects/direct_file/direct_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"
#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::direct_file {
namespace {

Mountain* slot_named(Sector& sector, std::string_view name) {
  auto* const slot = std::find_if(sector.slots.begin(), sector.slots.end(),
                                  [&](const Mountain& mountain) { return mountain.name == name; });
  return name.empty() || slot == sector.slots.end() ? nullptr : slot;
}

void append_records(const Sector& sector, std::vector<Mountain>& records) {
  std::copy_if(sector.slots.begin(), sector.slots.end(), std::back_inserter(records),
               [](const Mountain& slot) { return !slot.name.empty(); });
}

/// Empties the slots whose names are in `seen`, and adds the others to it. Returns a repeated name.
std::optional<std::string> drop_repeats(Sector& sector, std::set<std::string>& seen) {
  std::optional<std::string> repeated;
  for (Mountain& slot : sector.slots) {
    if (!slot.name.empty() && !seen.insert(slot.name).second) {
      repeated = std::exchange(slot, {}).name;
    }
  }
  return repeated;
}

}  // namespace

void DirectFile::format() {
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    write({bucket, {.bucket = bucket}});
  }
  first_free_ = config_.buckets;
}

void DirectFile::recover() {
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    std::set<std::string> seen;
    for (Placed& placed : read_chain(bucket)) {
      if (drop_repeats(placed.sector, seen)) {
        reach("repeated-record-dropped");
        write(placed);
      }
    }
  }
  close_gaps();
}

std::optional<Mountain> DirectFile::insert(const Mountain& mountain) {
  require_storable(mountain);
  const SectorId bucket = bucket_of(mountain.name);
  Chain chain = read_chain(bucket, mountain.name);
  if (const Mountain* taken = slot_named(chain.back().sector, mountain.name)) {
    return *taken;
  }
  for (Placed& placed : chain) {
    for (std::size_t slot = 0; slot < config_.records_per_sector; ++slot) {
      if (placed.sector.slots[slot].name.empty()) {
        placed.sector.slots[slot] = mountain;
        write(placed);
        return std::nullopt;
      }
    }
  }
  if (first_free() == config_.sectors()) {
    throw Refused(
        fmt::format("the disk is full: \"{}\" needs an overflow sector, and all {} are in use",
                    mountain.name, counted(config_.sectors(), "sector")));
  }
  reach("overflow");
  const SectorId overflow = first_free();
  write_and_link(chain.back(), {overflow, {.bucket = bucket, .slots = {mountain}}});
  first_free_ = overflow + 1;
  return std::nullopt;
}

std::optional<Mountain> DirectFile::find(std::string_view name) {
  Chain chain = read_chain(bucket_of(name), name);
  const Mountain* slot = slot_named(chain.back().sector, name);
  return slot == nullptr ? std::nullopt : std::optional(*slot);
}

std::optional<Mountain> DirectFile::remove(std::string_view name) {
  Chain chain = read_chain(bucket_of(name), name);
  Mountain* slot = slot_named(chain.back().sector, name);
  if (slot == nullptr) {
    return std::nullopt;
  }
  Mountain removed = std::exchange(*slot, {});
  write(chain.back());
  return removed;
}

void DirectFile::compact_chains() {
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    compact_chain(bucket);
  }
}

void DirectFile::compact_overflow() {
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    drop_empty_sectors(bucket);
  }
  close_gaps();
}

std::vector<Mountain> DirectFile::records() {
  std::vector<Mountain> all;
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    for (const Placed& placed : read_chain(bucket)) {
      append_records(placed.sector, all);
    }
  }
  return all;
}

SectorUsage DirectFile::occupancy() {
  SectorUsage total;
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    for (const Placed& placed : read_chain(bucket)) {
      total.records += placed.sector.population();
      if (placed.id != bucket) {
        ++total.overflow_sectors;
        total.empty_overflow_sectors += placed.sector.population() == 0 ? 1U : 0U;
        total.overflow_records += placed.sector.population();
      }
    }
  }
  return total;
}

void DirectFile::verify() {
  std::size_t linked = 0;
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    std::set<std::string> seen;
    for (Placed& placed : read_chain(bucket)) {
      ++linked;
      if (const auto name = drop_repeats(placed.sector, seen)) {
        throw Unrecoverable(fmt::format("sector {} repeats {}", placed.id, show(*name)));
      }
    }
    for (const std::string& name : seen) {
      if (bucket_of(name) != bucket) {
        throw Unrecoverable(fmt::format("{} does not belong in bucket {}", show(name), bucket));
      }
    }
  }
  if (linked != first_free()) {
    throw Unrecoverable(fmt::format("the chains have {}, but the first free one is {}",
                                    counted(linked, "sector"), first_free()));
  }
}

std::string DirectFile::dump(SectorId id) {
  if (id >= config_.sectors()) {
    throw InputError(
        fmt::format("there is no sector {}: the last is {}", id, config_.sectors() - 1));
  }
  return direct_file::dump(id, read_image(id), config_.checksum);
}

SectorId DirectFile::bucket_of(std::string_view name) const {
  return static_cast<SectorId>(hash_text(name) % config_.buckets);
}

SectorImage DirectFile::read_image(SectorId id) {
  ++reads_;
  SectorImage image;
  device_->read(std::uint64_t{id} * kSectorSize, writable_bytes_of(image));
  return image;
}

Sector DirectFile::read(SectorId id) {
  const SectorImage image = read_image(id);
  std::optional<Sector> sector = decode(image, config_.checksum);
  if (!sector) {
    throw Unrecoverable(fmt::format("sector {} {}", id,
                                    is_blank(image) ? "is in a chain, but was never written"
                                                    : "is damaged: it fails its check"));
  }
  return std::move(*sector);
}

void DirectFile::write_image(SectorId id, const SectorImage& image) {
  device_->write_record(std::uint64_t{id} * kSectorSize, bytes_of(image));
  device_->sync();
}

void DirectFile::write(const Placed& placed) {
  write_image(placed.id, encode(placed.sector, config_.checksum));
}

void DirectFile::write_and_link(Placed& before, const Placed& overflow) {
  before.sector.link = overflow.id;
  const bool link_first = config_.write_order == SectorOrder::naive;
  write(link_first ? before : overflow);
  write(link_first ? overflow : before);
}

DirectFile::Chain DirectFile::read_chain(SectorId bucket, std::string_view name) {
  Chain chain;
  for (SectorId id = bucket;; id = chain.back().sector.link) {
    chain.push_back({id, read(id)});
    Sector& sector = chain.back().sector;
    if (sector.bucket != bucket) {
      throw Unrecoverable(fmt::format("sector {} of bucket {} is in the chain of bucket {}", id,
                                      sector.bucket, bucket));
    }
    if (sector.link == kNoLink || slot_named(sector, name) != nullptr) {
      return chain;
    }
    if (sector.link < config_.buckets || sector.link >= config_.sectors() ||
        chain.size() >= config_.sectors()) {
      throw Unrecoverable(fmt::format("sector {} has a wrong link, to {}", id, sector.link));
    }
  }
}

SectorId DirectFile::first_free() {
  if (!first_free_) {
    SectorId id = config_.buckets;
    while (id < config_.sectors() && !is_blank(read_image(id))) {
      ++id;
    }
    first_free_ = id;
  }
  return *first_free_;
}

// A record only moves towards the start, so writing from the start makes its new copy before its
// old one goes. A crash in between leaves it twice, which `recover` mends.
void DirectFile::compact_chain(SectorId bucket) {
  Chain chain = read_chain(bucket);
  std::vector<Mountain> records;
  Chain packed = chain;
  for (Placed& placed : packed) {
    append_records(placed.sector, records);
    placed.sector.slots = {};
  }
  const std::size_t per_sector = config_.records_per_sector;
  if (chain.size() == 1 || records.size() >= chain.size() * per_sector) {
    return;
  }
  if (config_.write_order == SectorOrder::naive) {
    chain = packed;
    std::for_each(chain.begin(), chain.end(), [&](const Placed& wiped) { write(wiped); });
  }
  for (std::size_t index = 0; index < records.size(); ++index) {
    packed[index / per_sector].sector.slots[index % per_sector] = records[index];
  }
  for (std::size_t index = 0; index < chain.size(); ++index) {
    if (packed[index].sector != chain[index].sector) {
      reach("chain-compacted");
      write(packed[index]);
    }
  }
}

void DirectFile::drop_empty_sectors(SectorId bucket) {
  Chain chain = read_chain(bucket);
  Placed* kept = &chain.front();
  for (Placed& placed : std::span(chain).subspan(1)) {
    if (placed.sector.population() > 0) {
      kept = &placed;
    } else {
      kept->sector.link = placed.sector.link;
      write(*kept);
    }
  }
}

// Sectors are blanked from the far end, so that no crash leaves a blank one before one in use.
void DirectFile::close_gaps() {
  std::vector<bool> linked(first_free());
  for (SectorId bucket = 0; bucket < config_.buckets; ++bucket) {
    for (const Placed& placed : read_chain(bucket)) {
      if (placed.id >= linked.size()) {
        throw Unrecoverable(fmt::format("sector {} lies past a blank one", placed.id));
      }
      linked[placed.id] = true;
    }
  }
  for (SectorId gap = config_.buckets; gap < first_free(); ++gap) {
    while (gap < first_free() && !linked[gap]) {
      const SectorId last = first_free() - 1;
      if (linked[last]) {
        move_sector(last, gap);
        linked[gap] = true;
      }
      reach("sector-freed");
      write_image(last, {});
      first_free_ = last;
    }
  }
}

void DirectFile::move_sector(SectorId from, SectorId to) {
  reach("sector-moved");
  const Sector moved = read(from);
  for (Placed& placed : read_chain(moved.bucket)) {
    if (placed.sector.link == from) {
      write_and_link(placed, {to, moved});
    }
  }
}

}  // namespace cutpoint::direct_file
