#include "papers/recovery/recoverable_file.hpp"

#include <algorithm>

namespace cutpoint {

RecoverableFile::RecoverableFile(RecoveryPoints& points, RecordStore& base,
                                 const CacheOptions& options)
    : RecordStore(base.words(), base.records()),
      points_(&points),
      base_(&base),
      space_(base.words(), base.directory(), options.records_in_memory),
      registration_(points, *this, options.drop_by) {}

void RecoverableFile::load(RecordId record, std::span<Word> out) {
  load_version(newest_.empty() ? kEnd : newest_.find(record), record, out);
}

void RecoverableFile::read_prior(PointId point, RecordId record, std::span<Word> out) {
  check(record, out.size());
  points_->position(point);
  Link link = newest_.find(record);
  while (link != kEnd && versions_[link].point >= point) {
    link = versions_[link].older;
  }
  load_version(link, record, out);
}

inline void RecoverableFile::load_version(Link link, RecordId record, std::span<Word> out) {
  if (link == kEnd) {
    base_->read(record, out);
  } else {
    std::memcpy(out.data(), space_.view(versions_[link].slot).data(), out.size_bytes());
  }
}

[[gnu::flatten]] void RecoverableFile::store(RecordId record, std::span<const Word> words) {
  if (regions_.empty()) {
    base_->write(record, words);
    return;
  }
  Region& region = regions_.back();
  const Link older = newest_.find(record);
  if (older != kEnd && versions_[older].point == region.point) {
    versions_[older].slot = space_.replace(versions_[older].slot, words);
    return;
  }
  newest_.make_room();
  if (unused_ == kEnd) {
    versions_.emplace_back();
    unused_ = static_cast<Link>(versions_.size() - 1);
  }
  const CacheSpace::Slot slot = space_.put(words);
  // Nothing below can fail.
  const Link link = std::exchange(unused_, versions_[unused_].next);
  versions_[link] = {region.point, record, slot, older, kEnd, region.first};
  region.first = link;
  if (older != kEnd) {
    versions_[older].newer = link;
  }
  newest_.set(record, link);
}

std::vector<PointId> RecoverableFile::chain(RecordId record) const {
  check(record, words());
  std::vector<PointId> points;
  for (Link link = newest_.find(record); link != kEnd; link = versions_[link].older) {
    points.push_back(versions_[link].point);
  }
  return points;
}

void RecoverableFile::establish(PointId point) { regions_.emplace_back().point = point; }

void RecoverableFile::restore(PointId point, AfterRestore after) {
  const auto region = region_of(point);
  drop_all(*region);
  if (after == AfterRestore::discard) {
    regions_.erase(region);
  }
}

void RecoverableFile::discard(PointId point, PointId preceding) {
  const auto region = region_of(point);
  if (preceding == PointId::none) {
    drop_all(*region);  // `commit` has put them in the file.
  } else {
    hand_over(*region, region[-1]);
  }
  regions_.erase(region);
}

void RecoverableFile::commit(PointId /*oldest*/) {
  overwritten_.clear();
  overwritten_words_.clear();
  // A write to memory does not fail, so a file there that is alone has nothing to undo.
  const bool can_be_cancelled = space_.has_recovery_file() || points_->object_count() > 1;
  for (Link link = regions_.front().first; link != kEnd; link = versions_[link].next) {
    const Version& version = versions_[link];
    const std::span<const Word> value = space_.view(version.slot);
    if (can_be_cancelled) {
      remember_overwritten(version.record);
    }
    base_->write(version.record, value);
  }
}

void RecoverableFile::remember_overwritten(RecordId record) {
  overwritten_words_.resize(overwritten_words_.size() + words());
  base_->read(record, std::span(overwritten_words_).last(words()));
  overwritten_.push_back(record);
}

void RecoverableFile::cancel_commit() {
  std::vector<Word> present(words());
  for (std::size_t index = 0; index < overwritten_.size(); ++index) {
    const auto old = std::span(overwritten_words_).subspan(index * words(), words());
    const auto is_intact = [&] {
      base_->read(overwritten_[index], present);
      return std::equal(old.begin(), old.end(), present.begin());
    };
    try {
      base_->write(overwritten_[index], old);
    } catch (const RecoveryError&) {
      // The write that failed is likely to fail here too, at the same byte.
      if (!is_intact()) {
        throw;
      }
    }
  }
}

inline std::vector<RecoverableFile::Region>::iterator RecoverableFile::region_of(PointId point) {
  if (regions_.back().point == point) {
    return regions_.end() - 1;
  }
  return std::partition_point(regions_.begin(), regions_.end(),
                              [&](const Region& region) { return region.point < point; });
}

inline void RecoverableFile::drop(Link link) {
  Version& version = versions_[link];
  if (version.older != kEnd) {
    versions_[version.older].newer = version.newer;
  }
  if (version.newer != kEnd) {
    versions_[version.newer].older = version.older;
  } else if (version.older != kEnd) {
    newest_.set(version.record, version.older);
  } else {
    newest_.erase(version.record);
  }
  space_.release(version.slot);
  version.next = std::exchange(unused_, link);
}

[[gnu::flatten]] void RecoverableFile::drop_all(Region& region) {
  while (region.first != kEnd) {
    drop(std::exchange(region.first, versions_[region.first].next));
  }
}

// No value moves. A process restored by inclusive recovery relies on that: it repeats the discards
// that it slept through, and must arrive at slots that still hold what they held.
void RecoverableFile::hand_over(Region& from, Region& to) {
  while (from.first != kEnd) {
    const Link link = std::exchange(from.first, versions_[from.first].next);
    Version& version = versions_[link];
    if (version.older != kEnd && versions_[version.older].point == to.point) {
      std::swap(versions_[version.older].slot, version.slot);
      drop(link);
    } else {
      version.point = to.point;
      version.next = std::exchange(to.first, link);
    }
  }
}

}  // namespace cutpoint
