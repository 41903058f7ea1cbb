#pragma once

#include <functional>

#include "cutpoint/base/random.hpp"
#include "cutpoint/crash/faults.hpp"
#include "cutpoint/crash/pending_writes.hpp"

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
  struct Candidate {
    std::size_t event;
    std::int64_t number;  ///< as in a Loss
  };

  /// Numbers the pending writes from the call that `writes_before_call` of them came before.
  static void list_pending(const PendingWrites& pending, std::int64_t writes_before_call,
                           std::vector<Candidate>& writes);

  /// Called with each image on the device, which it must leave as it found it. False stops the
  /// walk.
  using Visit = std::function<bool()>;

  CrashStates(Simulator& simulator, const Faults& faults, std::uint64_t seed = 0)
      : simulator_(&simulator), faults_(faults), seed_(seed) {}

  /// Takes the writes at stake from those pending at `moment`; the others are made durable.
  void prepare(PendingWrites& pending, std::int64_t writes_before_call, const CrashPoint& moment);
  /// With `last_lands`, some of the last write must survive: an earlier cut had the other images.
  void prepare(std::span<const Candidate> writes, bool last_lands);

  /// Whether `for_each` tries every image, and not a sample.
  bool is_complete() const { return pieces_.size() <= faults_.max_pending; }

  /// False if `visit` stopped it.
  bool for_each(Slice& slice, const Visit& visit);

  /// Puts one image, drawn at random, on the device.
  void land_random(Random& random);

  /// What the present image lacks.
  std::vector<Loss> losses() const;

 private:
  /// What survives or not as one: a write, or a piece of one.
  struct Unit {
    std::size_t event;
    Loss loss;
    bool kept = true;
  };
  using Units = std::vector<Unit>;

  bool descend(std::size_t index);
  bool sample(Units& units);
  bool try_kept();
  bool lacks_last_write() const;
  void draw_pattern(Random& random);
  void land_kept();

  Simulator* simulator_;
  Faults faults_;
  std::uint64_t seed_;
  std::vector<Candidate> candidates_;
  Units writes_;
  Units pieces_;
  bool last_lands_ = false;

  // The walk in progress.
  Units* units_ = &writes_;
  Slice* slice_ = nullptr;
  const Visit* visit_ = nullptr;
};

}  // namespace cutpoint
