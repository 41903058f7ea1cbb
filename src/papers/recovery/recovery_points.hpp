#pragma once

#include <iosfwd>
#include <memory>
#include <span>
#include <vector>

#include "papers/recovery/recoverable_object.hpp"
#include "papers/recovery/recovery_error.hpp"

namespace cutpoint {

class Checkpoints;

enum class RecoveryMode : std::uint8_t {
  disjoint,   ///< Each registered object and file recovers itself.
  inclusive,  ///< All of the process's memory is recovered, from a copy made by `fork`.
};

struct Established {
  PointId point = PointId::none;
  /// Above 0 when inclusive recovery makes `establish` return again.
  std::uint64_t restore_count = 0;
};

/// Taylor and Wright's backward recovery: any active point can be restored or discarded. A call
/// that fails throws RecoveryError and changes nothing. It must outlive what is registered with it.
class RecoveryPoints {
 public:
  static constexpr std::size_t kDefaultLimit = 1000;

  /// Keeps an object registered for as long as it lives.
  class [[nodiscard]] Registration {
   public:
    /// Points that are active already will restore the state that the object has now.
    Registration(RecoveryPoints& points, RecoverableObject& object,
                 DropBy drop_by = DropBy::discard);
    Registration(const Registration&) = delete;
    Registration& operator=(const Registration&) = delete;
    ~Registration();

   private:
    RecoveryPoints* points_;
    RecoverableObject* object_;
  };

  /// In inclusive mode the program, which must have one thread, goes on in a child process. The
  /// original process only waits, and ends as the program does.
  explicit RecoveryPoints(RecoveryMode mode = RecoveryMode::disjoint,
                          std::size_t limit = kDefaultLimit);
  RecoveryPoints(const RecoveryPoints&) = delete;
  RecoveryPoints& operator=(const RecoveryPoints&) = delete;
  ~RecoveryPoints();

  Established establish();
  /// Also discards every later point. In inclusive mode it does not return: `establish` does.
  void restore(PointId point, AfterRestore after);
  /// Changes nothing that can be read.
  void discard(PointId point);

  /// Oldest first.
  std::span<const PointId> active() const { return active_; }
  /// The point's place in `active()`. Throws if it has none.
  std::size_t position(PointId point) const;

  /// How many objects and files are registered.
  std::size_t object_count() const { return members_.size(); }

  /// Inclusive mode flushes C's streams, `cout` and `clog` before it copies or ends a process. This
  /// adds another stream, which must live as long as points are used.
  void also_flush(std::ostream& stream) { streams_.push_back(&stream); }

 private:
  struct Member {
    RecoverableObject* object;
    DropBy drop_by;
  };

  PointId preceding(std::size_t place) const {
    return place == 0 ? PointId::none : active_[place - 1];
  }
  void add_point(PointId point);
  void remove_point(std::size_t place);
  void commit_oldest();
  void cancel_commits(std::size_t members);
  std::uint64_t checkpoint(PointId point);
  void repeat_missed_discards();
  void flush_streams() const;

  std::size_t limit_;
  std::vector<Member> members_;
  std::vector<PointId> active_;
  std::uint64_t issued_ = 0;
  PointId lost_ = PointId::none;
  std::unique_ptr<Checkpoints> checkpoints_;  ///< null in disjoint mode
  std::vector<std::ostream*> streams_;
};

}  // namespace cutpoint
