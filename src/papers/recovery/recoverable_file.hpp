#pragma once

#include "papers/recovery/cache_space.hpp"
#include "papers/recovery/record_index.hpp"
#include "papers/recovery/record_store.hpp"
#include "papers/recovery/recovery_points.hpp"

namespace cutpoint {

struct CacheOptions {
  /// How many cached records of a file on disk stay in memory. The rest go to its recovery file.
  std::uint32_t records_in_memory = 64;
  DropBy drop_by = DropBy::restore;
};

/// A record store under recovery. While a point is active, new values go to a cache, where each
/// record's values are chained by point; the store itself keeps the state of the oldest point.
/// Time and space follow the number of changed records, whatever the size of the file.
class RecoverableFile : public RecordStore, protected RecoverableObject {
 public:
  /// `points` and `base` must outlive it. Values still cached when it is destroyed are dropped.
  RecoverableFile(RecoveryPoints& points, RecordStore& base, const CacheOptions& options = {});

  /// The record as it was when the active `point` was established.
  void read_prior(PointId point, RecordId record, std::span<Word> out);

  /// The points under which the record has a cached value, newest first.
  std::vector<PointId> chain(RecordId record) const;
  /// How many records the recovery file has room for.
  std::uint32_t recovery_file_records() const { return space_.slots_on_disk(); }

 protected:
  void establish(PointId point) override;
  void restore(PointId point, AfterRestore after) override;
  void discard(PointId point, PointId preceding) override;
  void commit(PointId oldest) override;
  void cancel_commit() override;
  bool commits_externally() const override { return base_->is_shared(); }

 private:
  using Link = std::uint32_t;
  static constexpr Link kEnd = RecordIndex::kAbsent;

  /// The last value that a record was given while `point` was the newest.
  struct Version {
    PointId point = PointId::none;
    RecordId record = 0;
    CacheSpace::Slot slot = 0;
    Link older = kEnd;
    Link newer = kEnd;
    Link next = kEnd;  ///< in its region, or among the unused
  };
  struct Region {
    PointId point = PointId::none;
    Link first = kEnd;
  };

  void load(RecordId record, std::span<Word> out) override;
  void store(RecordId record, std::span<const Word> words) override;
  void load_version(Link link, RecordId record, std::span<Word> out);
  std::vector<Region>::iterator region_of(PointId point);
  void drop(Link link);
  void drop_all(Region& region);
  void hand_over(Region& from, Region& to);
  void remember_overwritten(RecordId record);

  const RecoveryPoints* points_;
  RecordStore* base_;
  CacheSpace space_;
  RecordIndex newest_;
  std::vector<Version> versions_;
  Link unused_ = kEnd;
  std::vector<Region> regions_;
  /// What a commit that is under way has overwritten.
  std::vector<RecordId> overwritten_;
  std::vector<Word> overwritten_words_;
  RecoveryPoints::Registration registration_;
};

}  // namespace cutpoint
