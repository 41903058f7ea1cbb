#include "cutpoint/judge/damage_tally.hpp"

namespace cutpoint {
namespace {

void lower_fewest(std::uint64_t& fewest, std::uint64_t errors) {
  if (errors != 0 && (fewest == 0 || errors < fewest)) {
    fewest = errors;
  }
}

ErrorBound bound_below(std::uint64_t fewest, std::uint64_t errors_exhausted) {
  return fewest == 0 ? ErrorBound{errors_exhausted}
                     : ErrorBound{std::min(errors_exhausted, fewest - 1), fewest - 1};
}

}  // namespace

DamageLayer& DamageMap::layer(CorruptionKind kind, DamageOutcome outcome) {
  const auto found = std::find_if(layers.begin(), layers.end(), [&](const DamageLayer& other) {
    return std::pair(other.kind, other.outcome) >= std::pair(kind, outcome);
  });
  return found != layers.end() && found->kind == kind && found->outcome == outcome
             ? *found
             : *layers.insert(found, {kind, outcome});
}

void DamageTally::note_outcome(std::uint64_t errors, DamageOutcome outcome) {
  lower_fewest(fewest_uncorrected, outcome > DamageOutcome::corrected ? errors : 0);
  lower_fewest(fewest_undetected, outcome > DamageOutcome::detected ? errors : 0);
}

DamageTally& DamageTally::operator+=(const DamageTally& other) {
  for (const auto& entry : other.files) {
    DamageMap& map = files[entry.first];
    map.size = std::max(map.size, entry.second.size);
    for (const DamageLayer& added : entry.second.layers) {
      DamageLayer& layer = map.layer(added.kind, added.outcome);
      layer.count += added.count;
      layer.bytes.add(added.bytes);
    }
  }
  lower_fewest(fewest_uncorrected, other.fewest_uncorrected);
  lower_fewest(fewest_undetected, other.fewest_undetected);
  return *this;
}

Robustness measure_robustness(const DamageTally& tally, std::uint64_t errors_exhausted) {
  return {bound_below(tally.fewest_undetected, errors_exhausted),
          bound_below(tally.fewest_uncorrected, errors_exhausted)};
}

}  // namespace cutpoint
