#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <string_view>

/// What the benchmarks share. Each prints ratios of times taken in the same run.
namespace cutpoint::bench {

/// The least wall-clock time, in seconds, over several runs: the one that other load disturbed
/// least.
template <class Work>
double best_seconds(int runs, Work&& work) {
  double best = 0;
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    std::atomic_signal_fence(std::memory_order_seq_cst);  // the work stays before the clock
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = run == 0 ? taken.count() : std::min(best, taken.count());
  }
  return best;
}

inline void print_at_most(std::string_view what, double ratio, double goal) {
  fmt::print("  {:<62} {:8.2f}x  (goal: at most {}; {})\n", what, ratio, goal,
             ratio <= goal ? "met" : "MISSED");
}

inline void print_at_least(std::string_view what, double ratio, double goal) {
  fmt::print("  {:<62} {:8.2f}x  (goal: at least {}; {})\n", what, ratio, goal,
             ratio >= goal ? "met" : "MISSED");
}

}  // namespace cutpoint::bench
