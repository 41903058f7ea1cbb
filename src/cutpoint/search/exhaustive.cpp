#include "cutpoint/search/exhaustive.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cutpoint {
namespace {

constexpr std::uint64_t kPrefixesWanted = 4096;
constexpr double kFewRanges = 256;
constexpr double kScriptsInRange = 65536;
constexpr std::uint64_t kFewestUnits = 32;

class Exhaustive final : public Strategy {
 public:
  explicit Exhaustive(const Spec& spec) : spec_(&spec), start_(spec.fixed_calls()) {
    if (spec.script) {
      add_tier(0);
      return;
    }
    calls_ = list_calls(spec.rig.target->vocabulary(), spec.search);
    // Damage can strike the structure that the setup leaves; a crash needs an operation.
    const bool from_empty = spec.faults.errors > 0 || spec.search.max_ops == 0;
    for (std::size_t length = from_empty ? 0 : 1; length <= spec.search.max_ops; ++length) {
      add_tier(length);
    }
  }

  std::uint64_t unit_count() const override { return unit_count_; }

  double weight(std::uint64_t unit) const override {
    const Tier& tier = tier_of(unit);
    const double shorter_by = static_cast<double>(tiers_.back().length - tier.length);
    return std::pow(static_cast<double>(calls_.size()), -shorter_by) *
           static_cast<double>(tier.length + 1) / static_cast<double>(tier.ranges * tier.slices);
  }

  std::optional<Failure> run_unit(std::uint64_t unit, Explorer& explorer) const override {
    const Tier& tier = tier_of(unit);
    const std::uint64_t range = (unit - tier.first_unit) / tier.slices;
    const Slice slice((unit - tier.first_unit) % tier.slices, tier.slices);
    if (!spec_->script && !spec_->search.plain && !spec_->rig.target->narrows_scripts()) {
      explorer.count_on_shorter_scripts();
    }
    std::optional<Failure> failure;
    const ScriptWalk::Visit explore = [&](const Script& script) {
      failure = explorer.exhaust(script, static_cast<std::uint32_t>(spec_->setup.size()), slice);
      return !failure;
    };
    ScriptWalk walk(*spec_->rig.target, calls_, start_);
    std::vector<std::size_t> prefix(tier.prefix_length);
    for (std::uint64_t number = tier.prefixes * range / tier.ranges;
         !failure && number < tier.prefixes * (range + 1) / tier.ranges; ++number) {
      std::uint64_t rest = number;
      for (std::size_t i = prefix.size(); i-- > 0; rest /= calls_.size()) {
        prefix[i] = rest % calls_.size();
      }
      walk.for_each(prefix, tier.length, explore);
    }
    return failure;
  }

 private:
  /// The scripts of one length. Their first calls number them, and a unit is a range of those
  /// numbers. Where there are few scripts, a unit is a slice of the states of one.
  struct Tier {
    std::size_t length = 0;
    std::uint64_t first_unit = 0;
    std::size_t prefix_length = 0;
    std::uint64_t prefixes = 1;
    std::uint64_t ranges = 1;
    std::uint64_t slices = 1;
  };

  void add_tier(std::size_t length) {
    Tier tier{length, unit_count_};
    for (; tier.prefix_length < length && tier.prefixes < kPrefixesWanted; ++tier.prefix_length) {
      tier.prefixes *= calls_.size();
    }
    // An interruption loses the units in hand, so a large tier is cut finer.
    const double scripts =
        std::pow(static_cast<double>(calls_.size()), static_cast<double>(length));
    const double wanted =
        std::clamp<double>(scripts / kScriptsInRange, kFewRanges, kPrefixesWanted);
    tier.ranges = std::min(tier.prefixes, std::bit_floor(static_cast<std::uint64_t>(wanted)));
    if (spec_->faults.crashes > 0 || spec_->faults.errors > 0) {
      tier.slices = std::max<std::uint64_t>(1, kFewestUnits / tier.ranges);
    }
    unit_count_ += tier.ranges * tier.slices;
    tiers_.push_back(tier);
  }

  const Tier& tier_of(std::uint64_t unit) const {
    return *std::prev(std::partition_point(
        tiers_.begin(), tiers_.end(), [&](const Tier& tier) { return tier.first_unit <= unit; }));
  }

  const Spec* spec_;
  Script start_;
  std::vector<Call> calls_;
  std::vector<Tier> tiers_;
  std::uint64_t unit_count_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_exhaustive(const Spec& spec) {
  return std::make_unique<Exhaustive>(spec);
}

}  // namespace cutpoint
