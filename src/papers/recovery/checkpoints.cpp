#include "papers/recovery/checkpoints.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <ctime>
#include <utility>

#include "papers/recovery/recovery_error.hpp"

namespace cutpoint {
namespace {

using Kind = RecoveryError::Kind;

const ProcessTable* table_in_use = nullptr;

bool is_alive(pid_t pid) {
  if (pid <= 0) {
    return false;
  }
  siginfo_t info{};
  const bool is_child =
      waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) == 0;
  return is_child ? info.si_pid == 0 : kill(pid, 0) == 0;
}

void require_alive(const ProcessTable::Holder& holder) {
  if (!is_alive(holder.pid)) {
    throw RecoveryError(Kind::lost_point,
                        fmt::format("the process that held recovery point {} is gone",
                                    static_cast<std::uint64_t>(holder.point)));
  }
}

// The entry is cleared last, so that the keeper finishes the job if this process is killed.
void end_holder(ProcessTable::Holder& holder) {
  end_process(holder.pid);
  holder.pid = 0;
}

void free_entry(ProcessTable::Holder& holder) {
  end_holder(holder);
  holder.point = PointId::none;
}

// The child enters its id too, in case the parent is killed before it can.
pid_t fork_into(std::atomic<pid_t>& entry) {
  entry = ProcessTable::kBeingForked;
  const pid_t child = fork();
  if (child == 0) {
    pid_t unset = ProcessTable::kBeingForked;
    entry.compare_exchange_strong(unset, getpid());
  } else {
    entry = std::max(child, 0);
  }
  return child;
}

bool wait_briefly(sem_t& semaphore) {
  timespec deadline{};
  clock_gettime(CLOCK_REALTIME, &deadline);
  ++deadline.tv_sec;
  return sem_timedwait(&semaphore, &deadline) == 0;
}

}  // namespace

Checkpoints::Checkpoints() : table_(&run_under_keeper()) {
  if (table_in_use == table_) {
    throw RecoveryError(Kind::misuse, "this program is using inclusive recovery already");
  }
  table_in_use = table_;
  table_->newest_ever = PointId::none;
}

Checkpoints::~Checkpoints() {
  // A child that the program forked for its own ends must leave the program's points alone.
  if (table_->running != getpid()) {
    return;
  }
  for (Holder& holder : table_->holders) {
    if (holder.point != PointId::none) {
      free_entry(holder);
    }
  }
  table_in_use = nullptr;
}

std::uint64_t Checkpoints::take(PointId point) {
  const BlockedSignals blocked;
  Holder& holder = holder_of(PointId::none);
  const pid_t parent = getpid();
  const pid_t child = fork_into(holder.pid);
  if (child < 0) {
    throw RecoveryError(Kind::no_process, "cannot fork to establish a recovery point", errno);
  }
  if (child == 0) {
    sleep_until_resumed(parent, blocked.all());
    return table_->successor_restore_count;
  }
  holder.point = point;
  holder.restore_count = 0;
  table_->newest_ever = point;
  return 0;
}

void Checkpoints::resume(PointId point, AfterRestore after) {
  Holder& holder = holder_of(point);
  require_alive(holder);
  // The copy is made while this process can still report a failure and carry on.
  const pid_t copy = after == AfterRestore::keep ? ask_for_copy(holder) : 0;
  for (Holder& later : table_->holders) {
    if (later.point > point) {
      free_entry(later);
    }
  }
  table_->successor_restore_count = ++holder.restore_count;
  table_->successor = holder.pid.load();
  holder.pid = copy;
  holder.point = after == AfterRestore::keep ? point : PointId::none;
  table_->copy = 0;
  _exit(0);
}

void Checkpoints::release(PointId point) { free_entry(holder_of(point)); }

void Checkpoints::spoil(PointId point) { end_holder(holder_of(point)); }

bool Checkpoints::has(PointId point) const {
  return std::any_of(table_->holders.begin(), table_->holders.end(),
                     [&](const Holder& holder) { return holder.point == point; });
}

ProcessTable::Holder& Checkpoints::holder_of(PointId point) {
  if (table_->running != getpid()) {
    throw RecoveryError(Kind::misuse, "a forked child cannot use its parent's recovery points");
  }
  return *std::find_if(table_->holders.begin(), table_->holders.end(),
                       [&](const Holder& holder) { return holder.point == point; });
}

void Checkpoints::sleep_until_resumed(pid_t parent, const sigset_t& signals) {
  prctl(PR_SET_PDEATHSIG, kWakeSignal);
  sigset_t handed_on;
  sigemptyset(&handed_on);
  while (table_->running != getpid()) {
    if (const pid_t adopter = getppid(); adopter != parent && adopter != table_->keeper) {
      _exit(0);  // The keeper has been killed.
    }
    if (const pid_t self = getpid(); table_->asked_to_copy == self) {
      if (fork_copy()) {
        parent = self;
        prctl(PR_SET_PDEATHSIG, kWakeSignal);
      }
      continue;
    }
    siginfo_t info{};
    const int received = sigwaitinfo(&signals, &info);
    if (received > 0 && received != kWakeSignal && info.si_pid == table_->keeper &&
        (table_->successor == getpid() || table_->running == getpid())) {
      sigaddset(&handed_on, received);
    }
  }
  die_with_keeper(*table_);
  for (int number = 1; number < NSIG; ++number) {
    if (sigismember(&handed_on, number) == 1) {
      raise(number);
    }
  }
}

// True in the copy.
bool Checkpoints::fork_copy() {
  table_->asked_to_copy = 0;
  const pid_t child = fork_into(table_->copy);
  if (child != 0) {
    table_->copy_error = child < 0 ? errno : 0;
    sem_post(&table_->copied);
  }
  return child == 0;
}

pid_t Checkpoints::ask_for_copy(const Holder& holder) {
  const pid_t pid = holder.pid;
  table_->asked_to_copy = pid;
  if (pid > 0) {
    kill(pid, kWakeSignal);
  }
  while (!wait_briefly(table_->copied)) {
    require_alive(holder);
  }
  if (table_->copy_error != 0) {
    throw RecoveryError(Kind::no_process, "cannot fork to keep the recovery point",
                        table_->copy_error);
  }
  return table_->copy;
}

}  // namespace cutpoint
