#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace cutpoint::experiment {

struct Interval {
  double low = 0;
  double high = 1;
};

/// A proportion that is sampled in independent groups. What happens within one iteration is not
/// independent, and treating it as if it were would give too narrow an interval.
class Rate {
 public:
  void add_group(std::uint64_t hits, std::uint64_t total) {
    hits_ += hits;
    total_ += total;
    groups_ += total > 0 ? 1 : 0;
    const auto x = static_cast<double>(hits);
    const auto n = static_cast<double>(total);
    hits_squared_ += x * x;
    products_ += x * n;
    totals_squared_ += n * n;
  }

  std::uint64_t hits() const { return hits_; }
  std::uint64_t total() const { return total_; }
  /// Needs a total above 0.
  double value() const { return static_cast<double>(hits_) / static_cast<double>(total_); }

  /// Wilson's 95% interval, for the number of independent trials that the groups are worth.
  Interval interval() const {
    if (total_ == 0) {
      return {};
    }
    constexpr double kZ = 1.959964;
    const double p = value();
    const double spread = kZ * kZ / effective_trials();
    const double centre = (p + spread / 2) / (1 + spread);
    const double half = std::sqrt(spread * p * (1 - p) + spread * spread / 4) / (1 + spread);
    return {hits_ == 0 ? 0 : centre - half, hits_ == total_ ? 1 : centre + half};
  }

 private:
  double effective_trials() const {
    const double p = value();
    const auto total = static_cast<double>(total_);
    const double variance =
        (hits_squared_ - 2 * p * products_ + p * p * totals_squared_) / (total * total);
    // Groups that all agree say nothing of their spread, so each is taken for one trial.
    if (hits_ == 0 || hits_ == total_ || groups_ == 1 || variance <= 0) {
      return static_cast<double>(groups_);
    }
    return std::min(total, p * (1 - p) / variance);
  }

  std::uint64_t hits_ = 0;
  std::uint64_t total_ = 0;
  std::uint64_t groups_ = 0;
  double hits_squared_ = 0;
  double products_ = 0;
  double totals_squared_ = 0;
};

}  // namespace cutpoint::experiment
