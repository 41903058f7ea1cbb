#pragma once

#include "cutpoint/judge/explorer.hpp"

namespace cutpoint {

/// A way of making scripts, cut into units that can run in any order and in any process.
class Strategy {
 public:
  virtual ~Strategy() = default;

  virtual std::uint64_t unit_count() const = 0;
  /// A guess at the unit's share of the time, in any scale, for the progress bar.
  virtual double weight(std::uint64_t unit) const = 0;
  /// Stops at the unit's first failure.
  virtual std::optional<Failure> run_unit(std::uint64_t unit, Explorer& explorer) const = 0;
};

}  // namespace cutpoint
