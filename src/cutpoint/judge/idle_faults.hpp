#pragma once

#include "cutpoint/judge/runner.hpp"

namespace cutpoint {

/// Watches a run for faults that strike nothing, as those of a reproducer may once the code has
/// changed. Such a case can pass without its bug being fixed.
class IdleFaultFinder final : public RunObserver {
 public:
  explicit IdleFaultFinder(const Scenario& scenario) : scenario_(&scenario) {}

  void lived(Simulator& simulator, Execution& execution, const Crash* crash) override;
  void crashed(Simulator& simulator, Execution& execution, const Crash& crash) override;

  /// A sentence for each.
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  const Scenario* scenario_;
  std::vector<std::string> notes_;
};

}  // namespace cutpoint
