#include "cutpoint/search/exhaustive.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "cutpoint/core/text.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kMaxCalls = 100'000;
constexpr std::uint64_t kPrefixesWanted = 4096;
constexpr double kFewRanges = 256;
constexpr double kScriptsInRange = 65536;
constexpr std::uint64_t kFewestUnits = 32;

void add_calls(const OperationType& type, const Search& search, Call call, std::size_t parameter,
               std::vector<Call>& calls) {
  if (calls.size() > kMaxCalls) {
    throw InputError("search: exhaustive search takes at most " +
                     counted(kMaxCalls, "different operation") +
                     "; use fewer keys, or random mode");
  }
  if (parameter == type.parameters.size()) {
    calls.push_back(call);
    return;
  }
  const Parameter& next = type.parameters[parameter];
  for (std::size_t i = 0; i < (next.is_key ? search.keys : next.tried.size()); ++i) {
    call.arguments[parameter] = next.is_key ? static_cast<std::int64_t>(i) : next.tried[i];
    add_calls(type, search, call, parameter + 1, calls);
  }
}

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

std::vector<Call> list_calls(const Vocabulary& vocabulary, const Search& search) {
  std::vector<Call> calls;
  for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
    if (search.generates(type)) {
      add_calls(vocabulary[type], search, {type}, 0, calls);
    }
  }
  return calls;
}

ScriptWalk::ScriptWalk(const Target& target, std::span<const Call> calls, Script start)
    : target_(&target), calls_(calls), script_(std::move(start)) {
  if (target.narrows_scripts()) {
    models_.push_back(target.make_oracle());
    for (const Call& call : script_) {
      models_[0]->begin(call);
      models_[0]->acknowledge();
    }
  }
}

bool ScriptWalk::for_each(std::span<const std::size_t> prefix, std::size_t length,
                          const Visit& visit) {
  while (!models_.empty() && models_.size() <= length) {
    models_.push_back(target_->make_oracle());
  }
  return extend(0, prefix, length, visit);
}

bool ScriptWalk::extend(std::size_t depth, std::span<const std::size_t> prefix, std::size_t length,
                        const Visit& visit) {
  if (depth == length) {
    return visit(script_);
  }
  for (const Call& call : depth < prefix.size() ? calls_.subspan(prefix[depth], 1) : calls_) {
    if (!models_.empty()) {
      pulse().beat();
      const Oracle& model = *models_[depth];
      if (!model.worth_trying(call)) {
        continue;
      }
      models_[depth + 1]->resume_from(model, model.allowed_count() - 1);
      models_[depth + 1]->begin(call);
    }
    script_.push_back(call);
    const bool go_on = extend(depth + 1, prefix, length, visit);
    script_.pop_back();
    if (!go_on) {
      return false;
    }
  }
  return true;
}

}  // namespace cutpoint
