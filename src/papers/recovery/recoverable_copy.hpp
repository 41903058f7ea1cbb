#pragma once

#include <utility>

#include "papers/recovery/recovery_points.hpp"

namespace cutpoint {

/// Recovers a small object by keeping a copy of it for each point. A mangle table is registered
/// with `RecoverableCopy<MangleTable> saved(points, table);`.
template <class T>
class RecoverableCopy final : private RecoverableObject {
 public:
  /// `points` and `object` must outlive it.
  RecoverableCopy(RecoveryPoints& points, T& object, DropBy drop_by = DropBy::discard)
      : points_(&points), object_(&object), registration_(points, *this, drop_by) {}

  /// The object as it was when the active `point` was established.
  const T& prior(PointId point) const { return copies_[points_->position(point)].second; }

 private:
  void establish(PointId point) override { copies_.emplace_back(point, *object_); }

  void restore(PointId /*point*/, AfterRestore after) override {
    if (after == AfterRestore::keep) {
      *object_ = copies_.back().second;
    } else {
      *object_ = std::move(copies_.back().second);
      copies_.pop_back();
    }
  }

  void discard(PointId point, PointId /*preceding*/) override {
    auto copy = copies_.end() - 1;
    while (copy->first != point) {
      --copy;
    }
    copies_.erase(copy);
  }

  const RecoveryPoints* points_;
  T* object_;
  std::vector<std::pair<PointId, T>> copies_;
  RecoveryPoints::Registration registration_;
};

}  // namespace cutpoint
