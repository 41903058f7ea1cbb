#pragma once

#include <cstdint>

namespace cutpoint {

/// Points are numbered from 1 as they are established, and no number is used twice.
enum class PointId : std::uint64_t { none = 0 };

/// What becomes of a point once it has been restored.
enum class AfterRestore : std::uint8_t { keep, discard };

/// Which of an object's functions drops the points that a restore skips over. Both must give the
/// same result; one may be cheaper.
enum class DropBy : std::uint8_t { discard, restore };

/// Something that recovers itself. `RecoveryPoints` calls these, with active points only.
class RecoverableObject {
 public:
  RecoverableObject() = default;
  RecoverableObject(const RecoverableObject&) = delete;
  RecoverableObject& operator=(const RecoverableObject&) = delete;
  virtual ~RecoverableObject() = default;

  /// If it throws, no point is established.
  virtual void establish(PointId point) = 0;
  /// `point` is the newest one: later ones have been dropped. Must not throw. Inclusive recovery
  /// never calls it.
  virtual void restore(PointId point, AfterRestore after) = 0;
  /// `preceding` is `none` for the oldest point. Must not throw.
  virtual void discard(PointId point, PointId preceding) = 0;

  /// Comes before the oldest point's `discard`, for work that can fail. If it throws, this object
  /// and those before it get `cancel_commit`, and the point stays.
  virtual void commit(PointId /*oldest*/) {}
  virtual void cancel_commit() {}
  /// Whether `commit` acts outside the process, so that a restored process must not repeat it.
  virtual bool commits_externally() const { return false; }
};

}  // namespace cutpoint
