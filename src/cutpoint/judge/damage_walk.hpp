#pragma once

#include <functional>

#include "cutpoint/crash/crash_states.hpp"
#include "cutpoint/judge/case.hpp"

namespace cutpoint {

/// One run of the subject on the image that a walk has put on the device.
struct DamageTrial {
  bool instance_changed = false;
  /// False if the image has been judged already, or has no damage, and is run only to see what the
  /// subject reads of it.
  bool counts = true;
};

/// What the walks over damaged fields and over damaged bytes share.
///
/// Both choose damage when it is read. A subject is deterministic, so damage to a place that a run
/// never read cannot change that run. A set of damage therefore grows only by the places that its
/// own run read, and each of those is left alone in the sets that the later ones begin.
class DamageWalk {
 public:
  /// Runs the subject, and leaves the device as it found it. False stops the walk.
  using Judge = std::function<bool(DamageTrial)>;

  DamageWalk(Simulator& simulator, Judge judge)
      : simulator_(&simulator), judge_(std::move(judge)) {}

  /// Sets of damage that were covered without being run.
  std::uint64_t implied() const { return implied_; }

 protected:
  /// Judges the image, and keeps in `reads_` the bytes that the subject read.
  bool judge_and_watch(DamageTrial trial);

  /// `sum` + `a` * `b`, or the largest number if that is more.
  static std::uint64_t add_product(std::uint64_t sum, std::uint64_t a, std::uint64_t b) {
    std::uint64_t result = 0;
    const bool overflows =
        __builtin_mul_overflow(a, b, &result) || __builtin_add_overflow(result, sum, &result);
    return overflows ? ~std::uint64_t{0} : result;
  }

  Simulator* simulator_;
  Judge judge_;
  ReadLog reads_;
  bool read_everything_ = false;  ///< as must be assumed where the reads are not known
  std::uint64_t implied_ = 0;
};

}  // namespace cutpoint
