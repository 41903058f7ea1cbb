#pragma once

#include "papers/recovery/recovery_points.hpp"

namespace cutpoint {

/// Recoverable bits, such as those that say which records differ from a master file. Each is a
/// byte, and is one if that holds the present pass number, so `clear` only starts another pass. A
/// point keeps the list of ones: its cost follows their number, not the size.
class BitVector : private RecoverableObject {
 public:
  /// `points` must outlive it.
  BitVector(RecoveryPoints& points, std::size_t size, DropBy drop_by = DropBy::discard)
      : passes_(size), points_(&points), registration_(points, *this, drop_by) {}

  std::size_t size() const { return passes_.size(); }
  bool test(std::size_t bit) const { return passes_[checked(bit)] == pass_; }
  /// The bit as it was when the active `point` was established.
  bool test_prior(PointId point, std::size_t bit) const;

  void set(std::size_t bit);
  void clear();

 protected:
  /// Makes every bit zero, unless the pass number wraps.
  void next_pass() {
    ++pass_;
    ones_.clear();
  }

 private:
  struct Saved {
    PointId point;
    std::vector<std::size_t> ones;
  };

  void establish(PointId point) override { saved_.push_back({point, ones_}); }
  void restore(PointId point, AfterRestore after) override;
  void discard(PointId point, PointId preceding) override;
  std::size_t checked(std::size_t bit) const;

  std::vector<std::uint8_t> passes_;
  std::uint8_t pass_ = 1;
  std::vector<std::size_t> ones_;
  std::vector<Saved> saved_;
  const RecoveryPoints* points_;
  RecoveryPoints::Registration registration_;
};

}  // namespace cutpoint
