#pragma once

#include <set>

#include "cutpoint/base/range_set.hpp"
#include "cutpoint/judge/damage_walk.hpp"

namespace cutpoint {

/// Corruption of the stored bytes, with no help from the subject. Sets come fewest errors first.
/// Each call is false if the judge stopped it.
class ByteWalk : public DamageWalk {
 public:
  /// `damage` is kept equal to what is on the device.
  ByteWalk(Simulator& simulator, const Faults& faults, std::vector<Corruption>& damage, Judge judge)
      : DamageWalk(simulator, std::move(judge)), faults_(&faults), damage_(&damage) {}

  /// Covers every set of up to `faults.errors`.
  bool exhaust(Slice& slice);
  /// Runs one set, which `place` and `pattern` pick among the places that the subject reads.
  bool sample(std::uint32_t place, std::uint64_t pattern);

  std::span<const StoredFile> files() const { return files_; }

  /// For the judge, straight after a run: whether the subject has put the damaged bytes back, or
  /// has read any that it does not read of the undamaged image.
  bool saw_repair() const;

 private:
  using Places = std::vector<RangeSet>;  ///< for each of `files_`

  struct Site {
    std::size_t file;
    std::uint64_t offset;
    CorruptionKind kind;
    std::uint8_t bit;

    auto operator<=>(const Site&) const = default;
  };

  bool survey();
  bool descend(std::size_t count, Slice& slice);
  bool run(bool counts);
  Places places_read() const;
  bool for_each_site(const Places& places, const std::function<bool(const Site&)>& visit) const;
  void count_implied(const Places& places);
  std::uint8_t nth_bit(std::uint64_t offset, std::uint32_t nth) const;
  Bytes load_struck() const;

  const Faults* faults_;
  std::vector<Corruption>* damage_;
  std::vector<StoredFile> files_;
  std::map<SegmentId, std::size_t> by_segment_;
  Places usual_reads_;
  std::set<Site> decided_;  ///< struck, or to be left alone, in every set below this one
  Bytes undamaged_;         ///< what the struck bytes were; empty if they still are
};

}  // namespace cutpoint
