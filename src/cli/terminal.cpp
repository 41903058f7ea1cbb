#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "cutpoint/base/text.hpp"

namespace cutpoint::cli {
namespace {

volatile std::sig_atomic_t interrupt_seen = 0;

/// `timeout` signals the process and then its group, so a repeat counts only after a pause.
void on_interrupt(int signal) {
  static std::chrono::steady_clock::time_point first;
  const auto now = std::chrono::steady_clock::now();
  if (interrupt_seen == 0) {
    first = now;
    interrupt_seen = 1;
  } else if (now - first > std::chrono::seconds(1)) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

constexpr const char* kWipeLine = "\r\x1b[K";
bool bar_is_drawn = false;

bool is_terminal(int file) {
  const char* kind = std::getenv("TERM");
  return isatty(file) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

void print_error(std::string_view message) {
  std::fflush(stdout);
  if (bar_is_drawn) {
    std::fputs(kWipeLine, stderr);
  }
  std::fputs(fmt::format("{}: {}\n", program_invocation_short_name, printable(message)).c_str(),
             stderr);
}

TextStyle output_style() {
  const char* no_colour = std::getenv("NO_COLOR");
  return {is_terminal(STDOUT_FILENO) && (no_colour == nullptr || *no_colour == '\0'),
          program_invocation_name};
}

bool output_is_a_terminal() { return isatty(STDOUT_FILENO) != 0; }

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

bool interrupted() { return interrupt_seen != 0; }

ProgressBar::ProgressBar(std::string_view label) : at_terminal_(is_terminal(STDERR_FILENO)) {
  set_label(label);
}

void ProgressBar::set_label(std::string_view label) { label_ = printable(label).substr(0, 32); }

ProgressBar::~ProgressBar() {
  if (drawn_) {
    bar_is_drawn = false;
    std::fputs(kWipeLine, stderr);
  }
}

void ProgressBar::show(double done) {
  constexpr int kWidth = 20;
  done_at_start_ = done_at_start_ < 0 ? done : done_at_start_;
  if (!at_terminal_ || Clock::now() - last_drawn_ < std::chrono::milliseconds(250)) {
    return;
  }
  last_drawn_ = Clock::now();
  drawn_ = bar_is_drawn = true;
  const double elapsed = std::chrono::duration<double>(last_drawn_ - start_).count();
  const std::string left =
      done > done_at_start_
          ? "about " + describe_seconds(elapsed * (1 - done) / (done - done_at_start_)) + " left"
          : "";
  fmt::print(stderr, "{}[{:<{}}] {:3.0f}%  {}  {}", kWipeLine,
             std::string(static_cast<std::size_t>(done * kWidth), '#'), kWidth, 100 * done, label_,
             left);
}

std::string describe_seconds(double seconds) {
  constexpr double kYear = 365 * 86400.0;
  if (seconds > kYear) {
    return "years";
  }
  const auto whole = static_cast<std::int64_t>(seconds);
  if (whole < 60) {
    return fmt::format("{}s", whole);
  }
  return whole < 3600 ? fmt::format("{}m {:02}s", whole / 60, whole % 60)
                      : fmt::format("{}h {:02}m", whole / 3600, whole / 60 % 60);
}

}  // namespace cutpoint::cli
