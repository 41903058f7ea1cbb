#pragma once

#include "cutpoint/judge/damage_walk.hpp"

namespace cutpoint {

/// Damage to the fields that a subject names. Sets come fewest changes first, so that a failure is
/// found at its smallest. Each call is false if the judge stopped it.
class FieldWalk : public DamageWalk {
 public:
  /// `damage` is kept equal to what is on the device.
  FieldWalk(Simulator& simulator, std::vector<FieldDamage>& damage, std::uint32_t after_steps,
            Judge judge)
      : DamageWalk(simulator, std::move(judge)), damage_(&damage), after_steps_(after_steps) {}

  /// Runs every set of up to `errors` changes.
  bool enumerate(std::span<const DamageSite> sites, std::uint32_t errors, Slice& slice);

  /// Covers the same sets, and runs only those whose every change is read. That is right for a
  /// judge whose verdict depends on nothing but the subject's run and `instance_changed`.
  bool choose_when_read(std::span<const DamageSite> sites, std::uint32_t errors, Slice& slice);

  /// The number of those sets.
  std::uint64_t count_sets(std::span<const DamageSite> sites, std::uint32_t errors);

  /// Runs one set, which `place` and `pattern` pick.
  bool sample(std::span<const DamageSite> sites, std::uint32_t errors, std::uint32_t place,
              std::uint64_t pattern);

 private:
  struct SiteState {
    std::uint64_t wrong_values = 0;
    bool decided = false;  ///< changed, or to be left alone, in every set below this one
  };

  bool add_changes(std::span<const DamageSite> sites, std::size_t count, bool instance_changed,
                   Slice& slice);
  bool index_sites();
  bool descend(std::size_t count, bool instance_changed, Slice& slice);
  void decide_read_sites(bool instance_changed);
  void count_implied();
  void change(std::uint64_t offset, Word value);

  std::vector<FieldDamage>* damage_;
  std::uint32_t after_steps_;
  std::span<const DamageSite> sites_;
  std::uint32_t errors_ = 0;
  std::vector<SiteState> states_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> by_offset_;
  std::vector<std::uint32_t> read_sites_;  ///< those of each set on the way down, in turn
  std::vector<std::uint64_t> sets_by_size_;
  bool can_grow_ = false;
};

}  // namespace cutpoint
