#pragma once

#include "cutpoint/crash/crash_states.hpp"
#include "cutpoint/crash/read_search.hpp"
#include "cutpoint/crash/written_places.hpp"
#include "cutpoint/judge/cut_chooser.hpp"
#include "cutpoint/judge/damage_explorer.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/judge/script_effects.hpp"
#include "cutpoint/judge/spec.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

/// Ends a script soon after its first crash, so that the cost of a draw does not grow with it.
struct ShortTail {
  std::size_t first_draw = ~std::size_t{0};  ///< the draws before it get the whole script
  std::size_t calls = 0;                     ///< those that follow the one that is cut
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
                                std::span<const FaultDraw> draws, ShortTail tail = {});
  /// Runs the script without faults, and counts it in no tally.
  ScriptEffects effects_of(std::span<const Call> script, std::uint32_t first_struck);

  /// For shrinking: passes over violations of other kinds, and gives up at a total of work.
  void look_only_for(std::string kind, std::uint64_t work_limit);

  /// Shown each failure. True goes on past it, and false makes it the one that is returned.
  using FailureHandler = std::function<bool(const Failure&)>;
  void on_failure(FailureHandler passes_over) { passes_over_ = std::move(passes_over); }
  /// Gives up once the runner has done this much work in all.
  void limit_work(std::uint64_t work_limit) { work_limit_ = work_limit; }

  /// Every script that lacks one of the given one's operations, from `first_struck` on, is
  /// exhausted too. An image that such a script leaves is then not damaged again.
  void count_on_shorter_scripts() { damage_.count_on_shorter_scripts(); }

  /// Shown each placing that is judged, with its violation or null.
  using Witness = std::function<void(const Scenario&, const Violation*)>;
  void set_witness(Witness witness) { witness_ = std::move(witness); }

  /// What has been checked since the last call.
  Tally take_tally();

 private:
  /// The crash that ends one execution of the placing being tried.
  struct Level {
    CrashStates crash_states;
    Execution* struck = nullptr;
    std::vector<CrashPoint> moments{};
    CrashPoint moment{};
    bool kill = false;
    /// The cuts whose images are all among those of `moment`, which is the last of them.
    std::span<const CrashPoint> cuts{};
    bool last_cut_was_covered = true;
    ReadSearch search{};
    bool follows_reads = false;
    std::optional<WrittenPlaces> durable{};  ///< what `struck` has overwritten for good
  };

  // In these, `depth` is the number of crashes so far, and false stops the search.
  RunRules rules() const;
  Execution* begin(std::span<const Call> script, std::uint32_t first_struck, bool counts);
  Execution& live(std::size_t depth);
  bool judge(Execution& execution, std::size_t depth);
  void count_state(const Level& level);
  void seek(Level& level, const CrashPoint& moment);
  bool may_kill(std::size_t depth) const;
  std::vector<FailedCall> further_failures(const Execution& execution) const;
  std::uint32_t first_step_to_cut() const;
  bool exhaust_damage(const Execution& struck, Slice& slice);
  bool sample_damage(const Execution& struck, const FaultDraw& draw);
  bool goes_on(const std::optional<Violation>& violation, std::size_t depth, bool restarts = false);
  Scenario present_scenario(std::size_t depth, bool restarts) const;
  static Crash present_crash(const Level& level);

  // In explorer_exhaust.cpp.
  bool exhaust_after(Execution& execution, std::size_t depth, Slice& slice);
  bool exhaust_crashes(Execution& execution, std::size_t depth, Slice& slice);
  bool exhaust_cuts(std::size_t depth, std::span<const CrashPoint> cuts, Slice& slice);
  bool exhaust_garbage(std::size_t depth, std::span<const CrashPoint> cuts, Slice& slice);
  bool cover(std::size_t depth, std::span<const CrashPoint> cuts, Slice& slice);
  bool sample_then_cover(std::size_t depth, Slice& slice);
  bool enumerate(std::size_t depth, Slice& slice);
  bool try_image(std::size_t depth);

  // In explorer_reads.cpp.
  std::vector<std::span<const CrashPoint>> group_cuts(const Level& level) const;
  ReadSearch::Outcome cover_by_reads(std::size_t depth, std::uint64_t tried_before);
  void pass_on_reads(const Execution& execution, std::size_t depth);
  const WrittenPlaces& durable_places(Level& level) const;

  // In explorer_sample.cpp.
  bool sample_faults(Execution& first, const FaultDraw& draw, std::size_t tail);
  bool sample_failed_calls(Execution& execution, std::size_t depth, Random& random);
  bool sample_crash(Execution& execution, std::size_t depth, Random& random);

  Runner* runner_;
  Faults faults_;
  bool runs_programs_;
  std::vector<Level> levels_;
  DamageExplorer damage_;
  CutChooser chooser_;
  std::span<const Call> script_;
  std::uint32_t first_struck_ = 0;
  std::optional<Failure> failure_;
  std::size_t read_searches_ = 0;  ///< in progress
  std::uint64_t violations_met_ = 0;

  FailureHandler passes_over_;
  std::uint64_t work_limit_ = ~std::uint64_t{0};
  Witness witness_;
  Tally tally_;
  std::vector<std::uint64_t> calls_by_type_;
};

}  // namespace cutpoint
