#include "cutpoint/process/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <ctime>
#include <system_error>
#include <utility>

// Only a program with a sanitizer has this.
extern "C" [[gnu::weak]] void __sanitizer_set_death_callback(void (*callback)());

namespace cutpoint {
namespace {

constexpr std::chrono::milliseconds kTick{20};
constexpr off_t kOutputKept = 16384;
constexpr int kUncaughtException = 125;

Heartbeat unwatched_heartbeat;
Heartbeat* own_heartbeat = &unwatched_heartbeat;

/// Asks a child that has hung where it is.
constexpr int kHangSignal = SIGXCPU;
RawStack* own_dying_stack = nullptr;

void write_all(int file, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) {
      _exit(kUncaughtException);
    }
    bytes = bytes.subspan(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    heartbeat().beat();
  }
}

std::string tail_of(int file) {
  const off_t size = lseek(file, 0, SEEK_END);
  std::string text(static_cast<std::size_t>(std::clamp<off_t>(size, 0, kOutputKept)), '\0');
  const ssize_t got = pread(file, text.data(), text.size(), size - static_cast<off_t>(text.size()));
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
  return text;
}

bool waits_for_a_processor(pid_t process) {
  std::array<char, 256> text{};
  const int file = open(fmt::format("/proc/{}/stat", process).c_str(), O_RDONLY | O_CLOEXEC);
  const bool was_read = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  const char* name_end = was_read ? std::strrchr(text.data(), ')') : nullptr;
  return name_end != nullptr && std::string_view(name_end).starts_with(") R");
}

}  // namespace

/// It has a name outside this file, by which `resolve` leaves it out of a stack.
void note_dying_stack(int signal);
void note_dying_stack(int signal) {
  own_dying_stack->capture();
  std::raise(signal);  // the handler has been reset, so this ends the process on return
}

void note_dying_stack_for_sanitizer();
void note_dying_stack_for_sanitizer() { own_dying_stack->capture(); }

namespace {

void catch_fatal_signals() {
  if (__sanitizer_set_death_callback != nullptr) {
    __sanitizer_set_death_callback(note_dying_stack_for_sanitizer);
  }
  // A stack that has overflowed has no room for a handler.
  static std::array<char, std::size_t{64} << 10U> spare;
  stack_t present{};
  if (sigaltstack(nullptr, &present) == 0 && (present.ss_flags & SS_DISABLE) != 0) {
    const stack_t stack{spare.data(), 0, spare.size()};
    sigaltstack(&stack, nullptr);
  }
  for (const int signal : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, kHangSignal}) {
    struct sigaction action {};
    // A sanitizer's handler says more.
    if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_DFL) {
      action.sa_handler = note_dying_stack;
      action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
      sigaction(signal, &action, nullptr);
    }
  }
}

}  // namespace

Heartbeat& heartbeat() { return *own_heartbeat; }

std::string describe(const Ending& ending) {
  if (ending.kind == Ending::Kind::hung) {
    return "did not return within the timeout";
  }
  if (ending.kind == Ending::Kind::exited) {
    return fmt::format("ended the process with status {}", ending.code);
  }
  const char* name = sigabbrev_np(ending.code);
  return "was killed by SIG" + (name == nullptr ? std::to_string(ending.code) : name);
}

Child::Child(const Body& body, std::chrono::milliseconds timeout, Output output)
    : timeout_(timeout), last_look_(std::chrono::steady_clock::now()) {
  std::array<int, 2> ends{-1, -1};
  output_ = output == Output::capture ? memfd_create("cutpoint-output", MFD_CLOEXEC)
                                      : open("/dev/null", O_RDWR | O_CLOEXEC);
  const pid_t parent = getpid();
  std::fflush(nullptr);  // or the child would inherit buffered output, and write it again
  if (output_ < 0 || pipe2(ends.data(), O_CLOEXEC) != 0 || (pid_ = fork()) < 0) {
    const int error = errno;
    for (const int file : {output_, ends[0], ends[1]}) {
      close(file);
    }
    throw std::system_error(error, std::generic_category(), "cannot start a process");
  }
  if (pid_ == 0) {
    close(ends[0]);
    become_child(body, ends[1], parent, output == Output::capture);
  }
  close(ends[1]);
  pipe_ = ends[0];
  fcntl(pipe_, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  if (!ending_) {
    reap(false);
  }
  close(pipe_);
  close(output_);
}

void Child::become_child(const Body& body, int pipe, pid_t parent, bool captured) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    _exit(0);
  }
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  // These reach the whole process group, and it is for the first process to say what they stop.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, [](int) {});
  dup2(output_, STDOUT_FILENO);
  dup2(output_, STDERR_FILENO);
  if (captured) {
    std::setvbuf(stdout, nullptr, _IONBF, 0);  // or a death would take its last words with it
  }
  own_heartbeat = &page_->heartbeat;
  if (std::exchange(own_dying_stack, &page_->dying_stack) == nullptr) {
    catch_fatal_signals();  // its own children inherit this
  }
  try {
    body([pipe](ByteView message) {
      write_all(pipe, bytes_of(message.size()));
      write_all(pipe, message);
    });
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    _exit(kUncaughtException);
  } catch (...) {
    _exit(kUncaughtException);
  }
  _exit(0);
}

void Child::wait_for_news(std::span<Child* const> children) {
  std::vector<pollfd> pipes;
  for (const Child* child : children) {
    if (!child->ending_) {
      pipes.push_back({child->pipe_, POLLIN, 0});
    }
  }
  if (!pipes.empty()) {
    poll(pipes.data(), pipes.size(), static_cast<int>(kTick.count()));
  }
  heartbeat().beat();
  for (Child* child : children) {
    if (!child->ending_) {
      child->update();
    }
  }
}

/// False at the end of the pipe.
bool Child::read_available() {
  std::array<std::uint8_t, 16384> buffer;
  ssize_t got = 0;
  while ((got = read(pipe_, buffer.data(), buffer.size())) > 0) {
    inbox_.insert(inbox_.end(), buffer.begin(), buffer.begin() + got);
  }
  return got < 0;
}

void Child::update() {
  // A process that the subject forked can keep the pipe open, so its end is not the only sign.
  siginfo_t state{};
  waitid(P_PID, static_cast<id_t>(pid_), &state, WEXITED | WNOHANG | WNOWAIT);
  if (!read_available() || state.si_pid != 0) {
    reap(false);
    return;
  }
  // Time for which we were ourselves stopped or starved is not held against the child.
  const auto now = std::chrono::steady_clock::now();
  const auto waited = std::min<std::chrono::steady_clock::duration>(now - last_look_, 2 * kTick);
  last_look_ = now;
  if (page_->heartbeat.beats != beats_seen_) {
    beats_seen_ = page_->heartbeat.beats;
    silence_ = {};
  } else if (silence_ += own_share_of(waited); silence_ > timeout_) {
    ask_for_stack();
    reap(true);
  }
}

/// Nor is time in which a busy machine kept it from running.
std::chrono::nanoseconds Child::own_share_of(std::chrono::nanoseconds time) {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(pid_, &clock) != 0 || clock_gettime(clock, &used) != 0) {
    return time;
  }
  const auto total = std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec);
  const auto ran = total - std::exchange(processor_time_, total);
  return waits_for_a_processor(pid_) ? std::min(time, ran) : time;
}

void Child::ask_for_stack() {
  constexpr int kMostTicks = 10;
  kill(pid_, kHangSignal);
  pollfd end{pipe_, POLLIN, 0};
  for (int tick = 0; tick < kMostTicks && page_->dying_stack.size == 0; ++tick) {
    poll(&end, 1, static_cast<int>(kTick.count()));
  }
}

std::string Child::output() const { return tail_of(output_); }

void Child::reap(bool hung) {
  kill(pid_, SIGKILL);  // the status of one that has already ended stays as it is
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  if (hung) {
    ending_ = {Ending::Kind::hung};
  } else if (WIFSIGNALED(status)) {
    ending_ = {Ending::Kind::signalled, WTERMSIG(status)};
  } else {
    ending_ = {Ending::Kind::exited, WEXITSTATUS(status)};
  }
  ending_->output = output();
  ending_->stack = page_->dying_stack.frames();
}

std::optional<Bytes> Child::take_message() {
  const ByteView unread = ByteView(inbox_).subspan(inbox_read_);
  std::size_t size = 0;
  if (unread.size() >= sizeof size) {
    std::memcpy(&size, unread.data(), sizeof size);
    if (unread.size() - sizeof size >= size) {
      const ByteView message = unread.subspan(sizeof size, size);
      inbox_read_ += sizeof size + size;
      return Bytes(message.begin(), message.end());
    }
  }
  inbox_.erase(inbox_.begin(), inbox_.begin() + static_cast<std::ptrdiff_t>(inbox_read_));
  inbox_read_ = 0;
  return std::nullopt;
}

std::optional<Bytes> Child::await_message() {
  std::optional<Bytes> message = take_message();
  while (!message && !ending_) {
    wait_for_news(std::array{this});
    message = take_message();
  }
  return message;
}

}  // namespace cutpoint
