#include "cutpoint/tracer/tracer.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/eventfd.h>
#include <sys/ptrace.h>
#include <sys/wait.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <deque>
#include <set>
#include <thread>

#include "cutpoint/process/cores.hpp"
#include "cutpoint/tracer/recorder.hpp"

namespace cutpoint::tracer {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kWatchInterval{20};
constexpr std::chrono::microseconds kPollingTime{100};
constexpr int kCallEnded = SIGTRAP | 0x80;

/// The ptrace loop. Calls that may change the directory run one at a time, so that the recorded
/// order is the real one. It has a thread of its own, and so waits for no other child of ours.
class Supervisor {
 public:
  explicit Supervisor(Recorder& recorder) : recorder_(&recorder) {}

  /// Returns when no process is left.
  void run(const TraceRequest& request, const OutputPipes& pipes) {
    polls_ = request.records_changes && available_cores() > 1;
    first_ = launch(request, pipes);
    threads_.insert(first_);
    int status = 0;
    for (pid_t thread = 0; (thread = await_stop(status)) > 0 || errno == EINTR;) {
      try {
        if (thread > 0) {
          handle(thread, status);
        }
      } catch (...) {
        error_ = error_ ? error_ : std::current_exception();
        running_.reset();
        kill_all();
      }
    }
    if (error_) {
      std::rethrow_exception(error_);
    }
  }

  /// For the other thread. The end of the first process ends the rest.
  void interrupt() const {
    if (const pid_t first = first_; first > 0) {
      kill(first, SIGKILL);
    }
  }

  int status() const { return status_; }
  bool left_writers() const { return left_writers_; }

 private:
  static void resume(pid_t thread, int signal = 0) { ptrace(PTRACE_CONT, thread, nullptr, signal); }

  /// The next stop is mostly due sooner than a core that has gone idle can be woken for it.
  pid_t await_stop(int& status) const {
    constexpr int kOurs = __WALL | __WNOTHREAD;
    for (const auto end = Clock::now() + kPollingTime; polls_ && Clock::now() < end;) {
      if (const pid_t thread = waitpid(-1, &status, kOurs | WNOHANG); thread != 0) {
        return thread;
      }
      sched_yield();
    }
    return waitpid(-1, &status, kOurs);
  }

  static bool is_alive(pid_t thread) {
    siginfo_t state{};
    return waitid(P_PID, static_cast<id_t>(thread), &state, WEXITED | WNOHANG | WNOWAIT | __WALL) ==
               0 &&
           (state.si_pid == 0 || state.si_code == CLD_TRAPPED);
  }

  void handle(pid_t thread, int status) {
    if (!WIFSTOPPED(status)) {
      ended(thread, status);
    } else if (threads_.insert(thread); killing_) {
      kill(thread, SIGKILL);
    } else {
      stopped(thread, WSTOPSIG(status), status >> 16);
    }
    while (!running_ && !waiting_.empty() && !killing_) {
      const pid_t next = waiting_.front();
      waiting_.pop_front();
      start_call(next);
    }
  }

  void stopped(pid_t thread, int signal, int event) {
    if (event == PTRACE_EVENT_SECCOMP) {
      return start_call(thread);
    }
    if (event == PTRACE_EVENT_STOP && signal != SIGTRAP) {
      ptrace(PTRACE_LISTEN, thread, nullptr, nullptr);  // until it is sent SIGCONT
      return;
    }
    if (event == PTRACE_EVENT_EXEC) {
      // Whichever thread called exec now has the id of the first, and both are gone without a word.
      unsigned long former = 0;
      ptrace(PTRACE_GETEVENTMSG, thread, nullptr, &former);
      threads_.erase(static_cast<pid_t>(former));
      threads_.insert(thread);
      forget(thread);
      recorder_->executed(Tracee(thread));
    } else if (event != 0) {
      recorder_->forked();
    } else if (signal == kCallEnded && running_ && running_->tracee.id() == thread) {
      const std::optional<Registers> registers = Tracee(thread).registers();
      end_call(registers ? std::optional(registers->result) : std::nullopt);
    }
    resume(thread, event == 0 && signal != kCallEnded ? signal : 0);
  }

  void start_call(pid_t thread) {
    std::optional<SystemCall> call = SystemCall::at_start(Tracee(thread));
    switch (call ? recorder_->start(*call, running_.has_value()) : Handling::let_run) {
      case Handling::let_run:
        return resume(thread);
      case Handling::wait:
        return waiting_.push_back(thread);
      case Handling::watch:
        writers_.insert(thread);
        running_ = std::move(call);
        ptrace(PTRACE_SYSCALL, thread, nullptr, nullptr);
    }
  }

  void end_call(std::optional<std::int64_t> result) {
    if (const std::optional<SystemCall> call = std::exchange(running_, std::nullopt)) {
      recorder_->end(*call, result);
    }
  }

  void ended(pid_t thread, int status) {
    threads_.erase(thread);
    writers_.erase(thread);
    if (thread == first_) {
      first_ = 0;
      status_ = status;
      left_writers_ = std::any_of(threads_.begin(), threads_.end(), [this](pid_t other) {
        return writers_.contains(other) && is_alive(other);
      });
      kill_all();
    }
    forget(thread);
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGSYS) {
      throw TraceError("a process was ended by a seccomp filter; 32-bit programs cannot be traced");
    }
  }

  void forget(pid_t thread) {
    std::erase(waiting_, thread);
    recorder_->forget(thread);
    if (running_ && running_->tracee.id() == thread) {
      end_call(std::nullopt);
    }
  }

  /// One that is not yet known is killed at its first stop.
  void kill_all() {
    killing_ = true;
    for (const pid_t thread : threads_) {
      kill(thread, SIGKILL);
    }
  }

  Recorder* recorder_;
  std::atomic<pid_t> first_ = 0;
  std::set<pid_t> threads_;
  std::set<pid_t> writers_;
  std::optional<SystemCall> running_;
  std::deque<pid_t> waiting_;
  bool polls_ = false;
  bool killing_ = false;
  bool left_writers_ = false;
  int status_ = 0;
  std::exception_ptr error_;
};

}  // namespace

Recording trace(const DirectoryImage& image, const TraceRequest& request) {
  // A further heap would grow a page at a time, with a system call for each.
  [[maybe_unused]] static const int one_heap = mallopt(M_ARENA_MAX, 1);
  // A stop costs half as much on one core. Only a checker is held to one: a step is to run as it
  // really would.
  std::optional<OneCore> core;
  if (!request.records_changes) {
    core.emplace();
  }
  OutputPipes pipes;
  Recorder recorder(image, request, pipes);
  Supervisor supervisor(recorder);
  const Descriptor done(eventfd(0, EFD_CLOEXEC));
  if (!done) {
    throw TraceError("cannot start a process: too many files are open");
  }
  std::exception_ptr error;
  std::thread thread([&] {
    try {
      supervisor.run(request, pipes);
    } catch (...) {
      error = std::current_exception();
    }
    eventfd_write(done.get(), 1);
  });
  // Time for which we were ourselves stopped or starved is not held against the program.
  Clock::duration taken{};
  bool hung = false;
  for (bool ended = false; !ended;) {
    const Clock::time_point start = Clock::now();
    ended = pipes.pump(done.get(), kWatchInterval);
    taken += std::min<Clock::duration>(Clock::now() - start, 2 * kWatchInterval);
    heartbeat().beat();
    if (!ended && (taken > request.timeout || pipes.overflowed())) {
      hung = true;
      supervisor.interrupt();
    }
  }
  thread.join();
  if (error) {
    std::rethrow_exception(error);
  }
  Recording recording = recorder.finish();
  const int status = supervisor.status();
  recording.ending = WIFEXITED(status) ? Ending::Kind::exited
                     : hung            ? Ending::Kind::hung
                                       : Ending::Kind::signalled;
  recording.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  recording.output = pipes.output_from(0);
  recording.errors = pipes.errors();
  recording.seconds = std::chrono::duration<double>(taken).count();
  recording.left_writers = supervisor.left_writers();
  if (pipes.overflowed()) {
    recording.ending = Ending::Kind::hung;
    recording.output.clear();
    recording.errors =
        fmt::format("it printed more than {} MiB, the limit", kMaxPrintedBytes >> 20U);
  }
  return recording;
}

}  // namespace cutpoint::tracer
