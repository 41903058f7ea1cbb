#pragma once

#include <sys/mman.h>
#include <sys/types.h>

#include <chrono>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <string>

#include "cutpoint/base/bytes.hpp"
#include "cutpoint/process/raw_stack.hpp"

/// Forked processes. Subjects abort, hang and keep global state, so they run in these.
namespace cutpoint {

/// One object in memory that stays shared with the processes forked later.
template <class T>
class Shared {
 public:
  Shared() {
    void* pages =
        mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) {
      throw std::bad_alloc();
    }
    object_ = new (pages) T();
  }
  ~Shared() { munmap(object_, sizeof(T)); }
  Shared(const Shared&) = delete;
  Shared& operator=(const Shared&) = delete;

  T& operator*() const { return *object_; }
  T* operator->() const { return object_; }

 private:
  T* object_;
};

/// What a process is doing, written where its parent can read it even after its death.
struct Heartbeat {
  volatile std::uint64_t beats = 0;  ///< a process whose beats stop has hung
  volatile std::uint64_t unit = 0;
  volatile std::uint64_t lives = 0;
  volatile std::uint32_t step = 0;
  volatile std::uint8_t activity = 0;

  void beat() { beats = beats + 1; }
};

/// This process's own.
Heartbeat& heartbeat();

struct Ending {
  enum class Kind : std::uint8_t { exited, signalled, hung };
  Kind kind = Kind::exited;
  int code = 0;  ///< the exit status or the signal
  std::string output{};
  CallStack stack{};  ///< where a fatal signal, or the timeout, found it; not yet resolved

  bool has_sanitizer_report() const { return output.find("Sanitizer") != std::string::npos; }
  std::string_view last_line() const {
    const auto text = std::string_view(output).substr(0, output.find_last_not_of('\n') + 1);
    return text.substr(text.rfind('\n') + 1);
  }
};

/// Such as "was killed by SIGSEGV".
std::string describe(const Ending& ending);

class Child {
 public:
  using Send = std::function<void(ByteView)>;
  using Body = std::function<void(const Send&)>;
  /// What becomes of its standard output and error, which must stay out of ours.
  enum class Output : std::uint8_t { discard, capture };

  Child(const Body& body, std::chrono::milliseconds timeout, Output output);
  /// Kills it.
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  /// Waits briefly for news from any of them, and kills those that have hung.
  static void wait_for_news(std::span<Child* const> children);

  std::optional<Bytes> take_message();
  /// Waits for a message; nothing if it ended without one.
  std::optional<Bytes> await_message();

  const std::optional<Ending>& ending() const { return ending_; }
  /// The end of what it has printed, if that is captured.
  std::string output() const;
  const Heartbeat& last_pulse() const { return page_->heartbeat; }

 private:
  [[noreturn]] void become_child(const Body& body, int pipe, pid_t parent, bool captured);
  bool read_available();
  void update();
  std::chrono::nanoseconds own_share_of(std::chrono::nanoseconds time);
  void ask_for_stack();
  void reap(bool hung);

  struct Page {
    Heartbeat heartbeat;
    RawStack dying_stack;
  };

  Shared<Page> page_;
  std::chrono::milliseconds timeout_;
  pid_t pid_ = -1;
  int pipe_ = -1;
  int output_ = -1;
  Bytes inbox_;
  std::size_t inbox_read_ = 0;
  std::optional<Ending> ending_;
  std::uint64_t beats_seen_ = 0;
  std::chrono::steady_clock::time_point last_look_;
  std::chrono::steady_clock::duration silence_{};
  std::chrono::nanoseconds processor_time_{};
};

}  // namespace cutpoint
