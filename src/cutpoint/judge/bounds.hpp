#pragma once

#include "cutpoint/judge/spec.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

/// What a search covered, in one line.
std::string describe_bounds(const Spec& spec, const Tally& tally);

/// Where it fell short of that.
std::vector<std::string> notes_on_bounds(const Spec& spec, const Tally& tally);

/// Why a finished search without a failure shows nothing, or "".
std::string vacuity(const Spec& spec, const Tally& tally);

}  // namespace cutpoint
