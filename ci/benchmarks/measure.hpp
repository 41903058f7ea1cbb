#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <string_view>
#include <vector>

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

/// One figure, from each of several rounds.
class Rounds {
 public:
  void add(double figure) { figures_.insert(std::ranges::upper_bound(figures_, figure), figure); }
  double median() const { return figures_.at(figures_.size() / 2); }
  void print_range() const {
    fmt::print("    from {:.2f}x to {:.2f}x in {} rounds\n", figures_.at(0), figures_.back(),
               figures_.size());
  }

 private:
  std::vector<double> figures_;  ///< in order
};

inline void print_at_most(std::string_view what, double ratio, double goal) {
  fmt::print("  {:<62} {:8.2f}x  (goal: at most {}; {})\n", what, ratio, goal,
             ratio <= goal ? "met" : "MISSED");
}

inline void print_at_least(std::string_view what, double ratio, double goal) {
  fmt::print("  {:<62} {:8.2f}x  (goal: at least {}; {})\n", what, ratio, goal,
             ratio >= goal ? "met" : "MISSED");
}

}  // namespace cutpoint::bench
