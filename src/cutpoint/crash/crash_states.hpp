#pragma once

#include <functional>

#include "cutpoint/base/random.hpp"
#include "cutpoint/crash/crash_image.hpp"
#include "cutpoint/crash/faults.hpp"
#include "cutpoint/crash/piece_choices.hpp"

namespace cutpoint {

/// One of several equal shares of the states of a script, so that a script with many states can
/// keep many workers busy. States are dealt out in turn, a block at a time.
class Slice {
 public:
  Slice() = default;
  Slice(std::uint64_t index, std::uint64_t count) : index_(index), count_(count) {}

  bool is_first() const { return index_ == 0; }
  bool takes_next_block() { return count_ == 1 || blocks_++ % count_ == index_; }

 private:
  std::uint64_t index_ = 0;
  std::uint64_t count_ = 1;
  std::uint64_t blocks_ = 0;
};

/// The images that one cut can leave: which of the pending writes, or of their pieces, survive.
class CrashStates {
 public:
  using Candidate = WriteAtStake;

  static void list_pending(const PendingWrites& pending, std::int64_t writes_before_call,
                           std::vector<Candidate>& writes) {
    list_writes_at_stake(pending, writes_before_call, writes);
  }

  /// Called with each image on the device, which it must leave as it found it. False stops the
  /// walk.
  using Visit = std::function<bool()>;

  CrashStates(Simulator& simulator, const Faults& faults, std::uint64_t seed = 0)
      : simulator_(&simulator), faults_(faults), seed_(seed) {}

  /// Takes the writes at stake from those pending at `moment`; the others are made durable.
  void prepare(PendingWrites& pending, std::int64_t writes_before_call, const CrashPoint& moment);
  /// With `last_lands`, some of the last write must survive: an earlier cut had the other images.
  void prepare(std::span<const Candidate> writes, bool last_lands);
  /// After `prepare`: no earlier cut had all the images without the last write.
  void let_last_be_lost() { must_land_from_ = kNoPiece; }
  /// After `prepare`: the images are those with this pattern of garbage, or with none for 0.
  void set_garbage(std::uint32_t pattern) { garbage_.pattern = pattern; }

  /// The pieces at stake, and their order.
  const PieceGraph& pieces() const { return pieces_; }
  const Garbage& garbage() const { return garbage_; }
  /// Whether a write other than the one that is cut can be lost.
  bool can_reorder() const { return can_reorder_; }
  bool can_tear() const { return pieces_.size() > writes_.size(); }
  bool can_hold_garbage() const;

  /// How many images there are, up to INT64_MAX. Nothing if they are too costly to count.
  std::optional<std::uint64_t> count() const;
  /// Whether `for_each` tries every image, and not a sample.
  bool is_complete() const {
    return pieces_.size() <= faults_.max_pending || has_few_enough(count());
  }
  /// A sample has every image with up to this many pieces lost, and with up to as many kept.
  std::uint32_t sample_bound() const;

  /// False if `visit` stopped it.
  bool for_each(Slice& slice, const Visit& visit);

  /// Puts one image, drawn at random, on the device.
  void land_random(Random& random);
  /// Puts the image with these of `pieces` on the device.
  void land_state(const KeptPieces& kept);

  /// What the present image lacks.
  std::vector<Loss> losses() const { return list_losses(graph(), kept_); }

 private:
  const PieceGraph& graph() const { return whole_ ? whole_writes_ : pieces_; }
  bool has_few_enough(std::optional<std::uint64_t> states) const {
    return states && *states <= std::uint64_t{1} << faults_.max_pending;
  }
  void choose_graph(bool whole);
  bool descend(PieceId piece);
  bool visit_present();
  bool lacks_last_write() const;

  // In crash_sample.cpp.
  bool sample();
  bool try_subsets(PieceId first, std::uint32_t count);
  bool try_kept(bool losses_win);
  void obey_order(bool losses_win);
  bool draw_pattern(Random& random);

  Simulator* simulator_;
  Faults faults_;
  std::uint64_t seed_;
  std::vector<Candidate> candidates_;
  std::vector<Candidate> writes_;
  PieceGraph pieces_;
  PieceGraph whole_writes_;
  PieceId must_land_from_ = kNoPiece;
  bool can_reorder_ = false;
  Garbage garbage_;
  mutable std::optional<std::optional<std::uint64_t>> count_;

  // The walk in progress.
  bool whole_ = false;
  bool prunes_ = false;
  PieceChoices choices_;
  KeptPieces kept_;
  std::vector<PieceId> subset_;
  Slice* slice_ = nullptr;
  const Visit* visit_ = nullptr;
};

}  // namespace cutpoint
