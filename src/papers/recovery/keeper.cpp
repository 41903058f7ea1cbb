#include "papers/recovery/keeper.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <new>

#include "papers/recovery/recovery_error.hpp"

namespace cutpoint {
namespace {

constexpr useconds_t kPollMicroseconds = 50;

// The program may have been killed inside `fork`. If a child came of it, it soon enters its id.
void end_entry(const std::atomic<pid_t>& pid) {
  for (int polls = 0; pid == ProcessTable::kBeingForked && polls < 10'000; ++polls) {
    usleep(kPollMicroseconds);
  }
  end_process(pid);
}

[[noreturn]] void end_like_program(ProcessTable& table, int status) {
  for (const ProcessTable::Holder& holder : table.holders) {
    end_entry(holder.pid);
  }
  end_process(table.successor);
  end_entry(table.copy);
  if (WIFSIGNALED(status)) {
    const rlimit no_core{0, 0};  // The program's own core dump is the one to keep.
    setrlimit(RLIMIT_CORE, &no_core);
    sigset_t fatal;
    sigemptyset(&fatal);
    sigaddset(&fatal, WTERMSIG(status));
    std::signal(WTERMSIG(status), SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &fatal, nullptr);
    raise(WTERMSIG(status));
  }
  _exit(WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status));
}

void reap_children(ProcessTable& table) {
  int status = 0;
  for (pid_t pid = 0; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (pid != table.running) {
      for (ProcessTable::Holder& holder : table.holders) {
        pid_t expected = pid;
        if (holder.pid == pid) {
          holder.pid.compare_exchange_strong(expected, 0);
        }
      }
    } else if (table.successor == 0 || status != 0) {
      end_like_program(table, status);
    } else {
      table.running = table.successor.exchange(0);
      if (kill(table.running, kWakeSignal) != 0) {
        end_like_program(table, W_EXITCODE(0, SIGKILL));
      }
    }
  }
}

// The terminal signals the whole process group, so the program has these already.
bool is_from_terminal(const siginfo_t& info) {
  return info.si_code == SI_KERNEL &&
         (info.si_signo == SIGINT || info.si_signo == SIGQUIT || info.si_signo == SIGWINCH);
}

// A process that is handing over would take the signal with it, even if it begins just now.
void hand_on(const ProcessTable& table, int signal) {
  if (table.successor == 0) {
    kill(table.running, signal);
  }
  if (const pid_t successor = table.successor; successor != 0) {
    kill(successor, signal);
  }
}

[[noreturn]] void keep(ProcessTable& table, sigset_t awaited) {
  // Job control has to stop the process that the shell knows.
  for (const int stop : {SIGTSTP, SIGTTIN, SIGTTOU}) {
    std::signal(stop, SIG_DFL);
    sigdelset(&awaited, stop);
  }
  sigprocmask(SIG_SETMASK, &awaited, nullptr);
  for (;;) {
    siginfo_t info{};
    const int received = sigwaitinfo(&awaited, &info);
    if (received == SIGCHLD) {
      reap_children(table);
    } else if (received > 0 && !is_from_terminal(info)) {
      hand_on(table, received);
    }
  }
}

}  // namespace

ProcessTable& run_under_keeper() {
  static ProcessTable* current = nullptr;
  if (current != nullptr && current->running == getpid()) {
    return *current;
  }
  void* memory = mmap(nullptr, sizeof(ProcessTable), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {
    throw RecoveryError(RecoveryError::Kind::no_process, "cannot map the process table", errno);
  }
  auto* table = new (memory) ProcessTable;
  table->keeper = getpid();
  sem_init(&table->copied, 1, 0);

  const BlockedSignals blocked;
  // With SIGCHLD ignored, the kernel would throw the program's exit status away.
  const struct sigaction by_default {};
  struct sigaction on_child {};
  sigaction(SIGCHLD, &by_default, &on_child);
  int was_reaper = 0;
  prctl(PR_GET_CHILD_SUBREAPER, &was_reaper);
  const pid_t child = prctl(PR_SET_CHILD_SUBREAPER, 1) == 0 ? fork() : -1;
  const int error = errno;
  if (child > 0) {
    pid_t unset = 0;
    table->running.compare_exchange_strong(unset, child);
    keep(*table, blocked.all());
  }
  sigaction(SIGCHLD, &on_child, nullptr);
  if (child < 0) {
    prctl(PR_SET_CHILD_SUBREAPER, was_reaper);
    munmap(memory, sizeof(ProcessTable));
    throw RecoveryError(RecoveryError::Kind::no_process, "cannot fork for inclusive recovery",
                        error);
  }
  table->running = getpid();
  die_with_keeper(*table);
  current = table;
  return *table;
}

void end_process(pid_t pid) {
  if (pid <= 0 || kill(pid, SIGKILL) != 0) {
    return;
  }
  while (waitpid(pid, nullptr, 0) != pid && kill(pid, 0) == 0) {
    usleep(kPollMicroseconds);
  }
}

void die_with_keeper(const ProcessTable& table) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != table.keeper) {
    raise(SIGKILL);
  }
}

}  // namespace cutpoint
