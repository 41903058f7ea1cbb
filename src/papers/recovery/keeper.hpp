#pragma once

#include <semaphore.h>
#include <sys/types.h>

#include <array>
#include <atomic>
#include <csignal>

#include "papers/recovery/recoverable_object.hpp"

namespace cutpoint {

/// What the processes of inclusive recovery know of each other. It lies in shared memory, so no
/// restore takes it back. One process runs the program, one holds each point, and the original
/// process, the keeper, adopts and reaps them all.
struct ProcessTable {
  static constexpr std::size_t kMaxPoints = 1000;
  static constexpr pid_t kBeingForked = -1;

  struct Holder {
    PointId point = PointId::none;  ///< `none` in a free entry
    std::atomic<pid_t> pid = 0;     ///< 0 once it has died
    std::uint64_t restore_count = 0;
  };

  pid_t keeper = 0;
  std::atomic<pid_t> running = 0;
  /// The holder that the keeper is to wake once the running process has ended.
  std::atomic<pid_t> successor = 0;
  std::uint64_t successor_restore_count = 0;

  /// The holder that is asked to fork a copy of itself, and its answer.
  std::atomic<pid_t> asked_to_copy = 0;
  std::atomic<pid_t> copy = 0;
  int copy_error = 0;
  sem_t copied{};

  PointId newest_ever = PointId::none;
  std::array<Holder, kMaxPoints> holders{};
};

/// Wakes a holder. A stray one does no harm to the program.
inline constexpr int kWakeSignal = SIGCONT;

/// Returns in the running process. The first call forks it, and the caller stays behind as the
/// keeper: it hands on signals, ends every holder when the program ends, and then ends the same
/// way.
ProcessTable& run_under_keeper();

/// Kills the process and waits until it is gone, whether the caller or the keeper is its parent.
void end_process(pid_t pid);

/// Has the kernel kill the caller, a child of the keeper, if the keeper is killed.
void die_with_keeper(const ProcessTable& table);

/// Holds back every signal while it lives.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigfillset(&all_);
    sigprocmask(SIG_SETMASK, &all_, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { sigprocmask(SIG_SETMASK, &before_, nullptr); }

  const sigset_t& all() const { return all_; }

 private:
  sigset_t all_{};
  sigset_t before_{};
};

}  // namespace cutpoint
