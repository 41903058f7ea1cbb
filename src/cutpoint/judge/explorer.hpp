#pragma once

#include "cutpoint/crash/crash_states.hpp"
#include "cutpoint/judge/damage_explorer.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/judge/spec.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

/// Picks one placing of faults in a script. Any two numbers are valid.
struct FaultDraw {
  std::uint32_t place = 0;    ///< the first crash's moment, or the first damaged field
  std::uint32_t pattern = 0;  ///< seeds everything else
};

/// Tries faults on one script at a time. It is the fast path: the script is run once, and each
/// crashed or damaged image is made from that run. `run` judges what it finds again.
class Explorer {
 public:
  /// `seed` picks the sample where there are too many pending writes.
  Explorer(Runner& runner, const Faults& faults, std::uint64_t seed = 0);

  /// Every placing of the faults, from the operation `first_struck` on; the first that fails.
  std::optional<Failure> exhaust(std::span<const Call> script, std::uint32_t first_struck,
                                 Slice slice = {});
  /// One placing for each draw.
  std::optional<Failure> sample(std::span<const Call> script, std::uint32_t first_struck,
                                std::span<const FaultDraw> draws);

  /// For shrinking: passes over violations of other kinds, and gives up at a total of work.
  void look_only_for(std::string kind, std::uint64_t work_limit);

  /// Shown each failure. True goes on past it, and false makes it the one that is returned.
  using FailureHandler = std::function<bool(const Failure&)>;
  void on_failure(FailureHandler passes_over) { passes_over_ = std::move(passes_over); }
  /// Gives up once the runner has done this much work in all.
  void limit_work(std::uint64_t work_limit) { work_limit_ = work_limit; }

  /// Shown each placing that is judged, with its violation or null.
  using Witness = std::function<void(const Scenario&, const Violation*)>;
  void set_witness(Witness witness) { witness_ = std::move(witness); }

  /// What has been checked since the last call.
  Tally take_tally();

 private:
  /// The crash that ends one execution of the placing being tried.
  struct Level {
    CrashStates crash_states;
    std::vector<CrashPoint> moments{};
    CrashPoint moment{};
  };

  Execution* begin(std::span<const Call> script, std::uint32_t first_struck, bool counts);
  bool exhaust_crashes(Execution& execution, std::size_t depth, Slice& slice);
  Execution& judge_crash(std::size_t depth, bool may_be_struck);
  bool sample_crashes(Execution& first, const FaultDraw& draw);
  bool exhaust_damage(const Execution& struck, Slice& slice);
  bool sample_damage(const Execution& struck, const FaultDraw& draw);
  bool goes_on(const std::optional<Violation>& violation, std::size_t crashes);
  Scenario present_scenario(std::size_t crashes) const;

  Runner* runner_;
  Faults faults_;
  std::vector<Level> levels_;
  DamageExplorer damage_;
  std::span<const Call> script_;
  std::uint32_t first_struck_ = 0;
  std::optional<Failure> failure_;

  FailureHandler passes_over_;
  std::uint64_t work_limit_ = ~std::uint64_t{0};
  Witness witness_;
  Tally tally_;
  std::vector<std::uint64_t> calls_by_type_;
};

}  // namespace cutpoint
