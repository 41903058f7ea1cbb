#pragma once

#include "cutpoint/crash/crash_states.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

class ByteWalk;

/// The Explorer's part that damages an image: the one that a script has left, or a crash image.
class DamageExplorer {
 public:
  /// Shown the verdict on each damaged image. False stops the search.
  using GoesOn = std::function<bool(const std::optional<Violation>&)>;

  DamageExplorer(Runner& runner, const Faults& faults) : runner_(&runner), faults_(faults) {}

  void count_on_shorter_scripts() { skips_repeats_ = true; }

  /// Call it before the script is run, since it may use the runner.
  void prepare(std::span<const Call> script, std::uint32_t first_struck);

  /// The device holds the image that `struck` has left: at its end, or at its crash if there are
  /// crashes. These leave the device as it was, and are false if `goes_on` stopped them.
  bool exhaust(const Execution& struck, Slice& slice, Tally& tally, const GoesOn& goes_on);
  bool sample(const Execution& struck, std::uint32_t place, std::uint64_t pattern, Tally& tally,
              const GoesOn& goes_on);

  /// Adds the damage that is on the device, if any. It ends the script.
  void add_to(Scenario& scenario) const;

 private:
  bool repeats_shorter_script(std::uint32_t first_struck);
  std::span<const DamageSite> begin_walk(const Execution& struck);
  Execution& restart(bool instance_changed);
  bool judge_fields(bool instance_changed, bool counts, Tally& tally, const GoesOn& goes_on);
  bool judge_bytes(const ByteWalk& walk, bool counts, Tally& tally, const GoesOn& goes_on);
  bool strikes_bytes() const { return runner_->stage().rig().property == Property::corruption; }

  Runner* runner_;
  Faults faults_;
  bool skips_repeats_ = false;
  bool is_repeat_ = false;
  std::span<const Call> script_;
  std::uint32_t steps_ = 0;  ///< the operations that were begun before the damage
  std::vector<std::vector<DamageSite>> sites_after_;  ///< each number of operations, for crashes
  std::vector<DamageSite> sites_at_crash_;
  std::vector<FieldDamage> fields_;
  std::vector<Corruption> corruptions_;
};

}  // namespace cutpoint
