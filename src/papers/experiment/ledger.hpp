#pragma once

#include "papers/experiment/experiment.hpp"

namespace cutpoint::experiment {

/// Keeps the counters of a running experiment, in memory that does not grow with its length.
class Ledger {
 public:
  /// The experiment must outlive it.
  explicit Ledger(const Experiment& experiment);

  /// `scenario` is called only if a counter wants to save the trial.
  void enter(Outcomes outcomes, const MangleTable& mangles,
             const std::function<Scenario()>& scenario);
  void end_iteration();

  Findings& findings() { return findings_; }

 private:
  struct Count {
    std::uint64_t hits = 0;  ///< in this iteration
    std::uint32_t tries_to_save = 0;
  };

  void save(std::size_t counter, const Scenario& scenario);

  const Experiment* experiment_;
  Findings findings_;
  std::vector<Count> counts_;
  std::uint64_t trials_ = 0;  ///< in this iteration
};

/// One for each technique's kind; `run_experiment` chooses.
void run_on_copies(const Experiment& experiment, Ledger& ledger);
void run_scripts(const Experiment& experiment, Ledger& ledger);

/// The smallest case found that the counter still counts and that the engine judges alike. Nothing
/// if the scenario does not give the trial's result when it is played again.
std::optional<Reproducer> minimize(const Experiment& experiment, const Counter& counter,
                                   const Scenario& scenario);

/// A reproducer that expects just what its case does now.
Reproducer as_it_ends(std::string name, Case the_case, const std::optional<Violation>& violation);

/// Such as "node 3 pointer +1: 4 -> 9".
std::string describe(const Layout& layout, const Mangle& mangle);

}  // namespace cutpoint::experiment
