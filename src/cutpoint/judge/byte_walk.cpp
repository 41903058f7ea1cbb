#include "cutpoint/judge/byte_walk.hpp"

#include <numeric>

namespace cutpoint {

bool ByteWalk::exhaust(Slice& slice) {
  if (!survey()) {
    return false;
  }
  if (slice.is_first()) {
    count_implied(usual_reads_);
  }
  for (std::size_t count = 1; count <= faults_->errors; ++count) {
    Slice same_share = slice;
    if (!descend(count, same_share)) {
      return false;
    }
  }
  return true;
}

/// Finds the files, and what the subject reads of them while they are undamaged.
bool ByteWalk::survey() {
  files_ = list_stored_files(*simulator_);
  for (std::size_t file = 0; file < files_.size(); ++file) {
    by_segment_[files_[file].segment] = file;
  }
  if (!run(false)) {
    return false;
  }
  // A store that keeps files has no use for the bytes of the disk itself.
  const bool reads_device = std::any_of(reads_.begin(), reads_.end(), [](const DeviceRead& read) {
    return read.segment == kRawSegment;
  });
  if (simulator_->geometry().type == StorageType::disk && !reads_device) {
    files_[0].size = 0;
  }
  usual_reads_ = places_read();
  return true;
}

/// Judges the sets of `count` errors that begin with the present ones.
bool ByteWalk::descend(std::size_t count, Slice& slice) {
  const std::size_t size = damage_->size();
  if (size > 0 && !run(size == count)) {
    return false;
  }
  if (size == faults_->errors) {
    return true;
  }
  const Places places = size == 0 ? usual_reads_ : places_read();
  if (size == count) {
    count_implied(places);
    return true;
  }
  // Neighbours go to one slice, whose part of the map then has few runs.
  const std::uint64_t block = count == 1 ? 64 : 1;
  std::uint64_t seen = 0;
  bool taken = true;
  std::vector<Site> trail;
  const bool go_on = for_each_site(places, [&](const Site& site) {
    if (faults_->errors > 1) {
      if (!decided_.insert(site).second) {
        return true;
      }
      trail.push_back(site);
    }
    if (size == 0 && seen++ % block == 0) {
      taken = slice.takes_next_block();
    }
    if (!taken) {
      return true;
    }
    damage_->push_back({files_[site.file].path, site.offset, site.kind, site.bit});
    const bool passed = descend(count, slice);
    damage_->pop_back();
    return passed;
  });
  for (const Site& site : trail) {
    decided_.erase(site);
  }
  return go_on;
}

bool ByteWalk::run(bool counts) {
  const Memory::Mark mark = simulator_->memory().mark();
  undamaged_ = load_struck();
  corrupt(*simulator_, files_, *damage_);
  if (load_struck() == undamaged_) {
    undamaged_.clear();
  }
  const bool go_on = judge_and_watch({.counts = counts});
  simulator_->memory().roll_back(mark);
  return go_on;
}

auto ByteWalk::places_read() const -> Places {
  Places places(files_.size());
  if (read_everything_ || faults_->enumerates_damage) {
    for (std::size_t file = 0; file < files_.size(); ++file) {
      places[file].add(0, files_[file].size);
    }
    return places;
  }
  for (const DeviceRead& read : reads_) {
    if (const auto file = by_segment_.find(read.segment); file != by_segment_.end()) {
      places[file->second].add(read.offset,
                               std::min(read.offset + read.size, files_[file->second].size));
    }
  }
  return places;
}

bool ByteWalk::for_each_site(const Places& places,
                             const std::function<bool(const Site&)>& visit) const {
  const std::uint64_t sector = sector_size_of(simulator_->geometry());
  bool go_on = true;
  for (std::size_t file = 0; file < places.size(); ++file) {
    for (const auto& run : places[file].runs) {
      for (std::uint64_t offset = run.first; go_on && offset < run.second; ++offset) {
        for (std::uint32_t nth = 0; go_on && nth < faults_->flipped_bits; ++nth) {
          go_on = visit({file, offset, CorruptionKind::flip, nth_bit(offset, nth)});
        }
      }
    }
    std::uint64_t next = 0;
    for (const auto& run : places[file].runs) {
      for (next = std::max(next, run.first - run.first % sector); go_on && next < run.second;
           next += sector) {
        go_on = (!faults_->zeroed_sectors || visit({file, next, CorruptionKind::zero, 0})) &&
                (!faults_->garbled_sectors || visit({file, next, CorruptionKind::garble, 0}));
      }
    }
  }
  return go_on;
}

/// The last run stands for every set that adds to it only undecided errors that it did not read.
void ByteWalk::count_implied(const Places& places) {
  const std::uint64_t sector = sector_size_of(simulator_->geometry());
  const std::uint64_t in_sector =
      (faults_->zeroed_sectors ? 1U : 0U) + (faults_->garbled_sectors ? 1U : 0U);
  std::uint64_t unread = 0;
  for (const StoredFile& file : files_) {
    unread += file.size * faults_->flipped_bits + (file.size + sector - 1) / sector * in_sector;
  }
  unread -= decided_.size();
  for_each_site(places, [&](const Site& site) {
    unread -= decided_.contains(site) ? 0U : 1U;
    return true;
  });
  const std::uint64_t spare = std::min<std::uint64_t>(unread, faults_->errors - damage_->size());
  std::uint64_t sets = 1;
  for (std::uint64_t size = 1; size <= spare && implied_ != ~std::uint64_t{0}; ++size) {
    const std::uint64_t shared = std::gcd(sets, size);
    sets = add_product(0, sets / shared, (unread - size + 1) / (size / shared));
    implied_ = add_product(implied_, sets, 1);
  }
}

/// With fewer than eight to a byte, the bits differ from one byte to the next.
std::uint8_t ByteWalk::nth_bit(std::uint64_t offset, std::uint32_t nth) const {
  const std::uint64_t first = faults_->flipped_bits == 8 ? 0 : offset;
  return static_cast<std::uint8_t>((first + nth * 8 / faults_->flipped_bits) % 8);
}

Bytes ByteWalk::load_struck() const {
  Bytes bytes;
  for (const Corruption& corruption : *damage_) {
    if (const StoredFile* file = file_of(files_, corruption)) {
      const ByteRange range = bytes_struck(simulator_->geometry(), *file, corruption);
      bytes.resize(bytes.size() + range.end - range.begin);
      simulator_->memory().load(file->segment, range.begin,
                                std::span(bytes).last(range.end - range.begin));
    }
  }
  return bytes;
}

bool ByteWalk::saw_repair() const {
  const auto is_unusual = [this](const DeviceRead& read) {
    const auto file = by_segment_.find(read.segment);
    if (read.kind != DeviceRead::Kind::bytes || file == by_segment_.end()) {
      return false;
    }
    const std::uint64_t end = std::min(read.offset + read.size, files_[file->second].size);
    return read.offset < end && !usual_reads_[file->second].has_all(read.offset, end);
  };
  const ReadLog& reads = simulator_->reads();
  return !undamaged_.empty() &&
         (load_struck() == undamaged_ || std::any_of(reads.begin(), reads.end(), is_unusual));
}

bool ByteWalk::sample(std::uint32_t place, std::uint64_t pattern) {
  if (!survey()) {
    return false;
  }
  std::uint64_t bytes = 0;
  for (const RangeSet& places : usual_reads_) {
    for (const auto& run : places.runs) {
      bytes += run.second - run.first;
    }
  }
  const auto nth_byte = [&](std::uint64_t nth) {
    for (std::size_t file = 0;; ++file) {
      for (const auto& run : usual_reads_[file].runs) {
        if (nth < run.second - run.first) {
          return Corruption{files_[file].path, run.first + nth};
        }
        nth -= run.second - run.first;
      }
    }
  };
  Random random(pattern);
  const std::uint64_t count =
      random.chance(0.75) ? faults_->errors : 1 + random.below(faults_->errors);
  // Errors that lie close together are the ones that a checksum can miss.
  constexpr std::uint64_t kNearby = 32;
  const std::uint64_t spread = random.chance(0.5) ? kNearby : bytes;
  const bool sectors = faults_->zeroed_sectors || faults_->garbled_sectors;
  for (std::uint64_t tries = 0; bytes > 0 && damage_->size() < count && tries < 8 * count;
       ++tries) {
    Corruption error = nth_byte((place + (tries == 0 ? 0 : random.below(spread))) % bytes);
    if (faults_->flipped_bits > 0 && (!sectors || random.chance(0.875))) {
      error.bit =
          nth_bit(error.offset, static_cast<std::uint32_t>(random.below(faults_->flipped_bits)));
    } else {
      const bool zero =
          faults_->zeroed_sectors && (!faults_->garbled_sectors || random.chance(0.5));
      error.kind = zero ? CorruptionKind::zero : CorruptionKind::garble;
      error.offset -= error.offset % sector_size_of(simulator_->geometry());
    }
    if (std::find(damage_->begin(), damage_->end(), error) == damage_->end()) {
      damage_->push_back(std::move(error));
    }
  }
  const bool go_on = damage_->empty() || run(true);
  damage_->clear();
  return go_on;
}

}  // namespace cutpoint
