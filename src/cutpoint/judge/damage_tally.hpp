#pragma once

#include "cutpoint/base/range_set.hpp"
#include "cutpoint/judge/corruption.hpp"

namespace cutpoint {

/// What a store made of a corrupted image, from the best to the worst.
enum class DamageOutcome : std::uint8_t {
  harmless,   ///< the right contents
  corrected,  ///< the same, and it put the bytes back or read some that it otherwise does not
  detected,
  crashed,      ///< it died, hung, misused the device or threw what is no report
  rolled_back,  ///< an earlier state, and no report
  wrong,        ///< a state that never was, and no report
};

constexpr std::string_view name_of(DamageOutcome outcome) {
  switch (outcome) {
    case DamageOutcome::harmless:
      return "harmless";
    case DamageOutcome::corrected:
      return "corrected";
    case DamageOutcome::detected:
      return "detected";
    case DamageOutcome::crashed:
      return "crashed";
    case DamageOutcome::rolled_back:
      return "rolled-back";
    case DamageOutcome::wrong:
      return "silently-wrong";
  }
  return {};
}

/// The places in one file at which one kind of corruption, alone, had one outcome.
struct DamageLayer {
  CorruptionKind kind = CorruptionKind::flip;
  DamageOutcome outcome = DamageOutcome::harmless;
  std::uint64_t count = 0;  ///< of states
  RangeSet bytes{};
};
CUTPOINT_WIRE_MEMBERS(RangeSet, runs)
CUTPOINT_WIRE_MEMBERS(DamageLayer, kind, outcome, count, bytes)

struct DamageMap {
  std::uint64_t size = 0;             ///< the largest that the file had
  std::vector<DamageLayer> layers{};  ///< by kind, and then by outcome

  DamageLayer& layer(CorruptionKind kind, DamageOutcome outcome);
};
CUTPOINT_WIRE_MEMBERS(DamageMap, size, layers)

/// What the property `corruption` has measured.
struct DamageTally {
  std::map<std::string, DamageMap> files{};
  /// The fewest errors that did not give the right contents, and the fewest that were not
  /// reported either. 0 if there were none.
  std::uint64_t fewest_uncorrected = 0;
  std::uint64_t fewest_undetected = 0;

  void note_outcome(std::uint64_t errors, DamageOutcome outcome);
  DamageTally& operator+=(const DamageTally& other);
};
CUTPOINT_WIRE_MEMBERS(DamageTally, files, fewest_uncorrected, fewest_undetected)

/// What a search shows of the number of errors that a store always detects, or always corrects.
struct ErrorBound {
  std::uint64_t at_least = 0;
  std::optional<std::uint64_t> at_most{};
};

struct Robustness {
  ErrorBound detectability;
  ErrorBound correctability;
};

/// Every set of up to `errors_exhausted` errors has been tried.
Robustness measure_robustness(const DamageTally& tally, std::uint64_t errors_exhausted);

}  // namespace cutpoint
