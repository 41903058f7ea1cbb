#pragma once

#include "papers/recovery/keeper.hpp"

namespace cutpoint {

/// Copies of the whole process, each a sleeping child of `fork`. A program has one set at a time.
class Checkpoints {
 public:
  static constexpr std::size_t kLimit = ProcessTable::kMaxPoints;

  Checkpoints();
  Checkpoints(const Checkpoints&) = delete;
  Checkpoints& operator=(const Checkpoints&) = delete;
  ~Checkpoints();

  /// Returns 0; and again, in the copy, the number of times that `point` has been resumed.
  std::uint64_t take(PointId point);
  /// Ends this process and the holders of later points, or throws and does neither.
  [[noreturn]] void resume(PointId point, AfterRestore after);
  void release(PointId point);
  /// The point stays, but cannot be resumed.
  void spoil(PointId point);

  bool has(PointId point) const;
  PointId newest_ever() const { return table_->newest_ever; }

 private:
  using Holder = ProcessTable::Holder;

  Holder& holder_of(PointId point);
  void sleep_until_resumed(pid_t parent, const sigset_t& signals);
  bool fork_copy();
  pid_t ask_for_copy(const Holder& holder);

  ProcessTable* table_;
};

}  // namespace cutpoint
