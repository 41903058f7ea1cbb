#pragma once

#include <chrono>
#include <string_view>

#include "cutpoint/report/text_report.hpp"

namespace cutpoint::cli {

void print_error(std::string_view message);

/// For standard output: colour only at a terminal, and never with NO_COLOR.
TextStyle output_style();

bool output_is_a_terminal();

/// From now on, the first SIGINT or SIGTERM only makes `interrupted` true. A second one kills.
void catch_interrupts();
bool interrupted();

/// A line on standard error, drawn only at a terminal and wiped at the end.
class ProgressBar {
 public:
  explicit ProgressBar(std::string_view label);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void set_label(std::string_view label);
  void show(double done);

 private:
  using Clock = std::chrono::steady_clock;

  std::string label_;
  bool at_terminal_;
  bool drawn_ = false;
  double done_at_start_ = -1;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_ = start_;
};

/// Such as "45s", "3m 20s" or "7h 05m".
std::string describe_seconds(double seconds);

}  // namespace cutpoint::cli
