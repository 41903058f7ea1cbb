#pragma once

#include "cutpoint/judge/spec.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

/// The faults that were off, or never had anything to strike.
std::vector<Exercise> list_not_tried(const Spec& spec, const Tally& tally);

/// Those faults, and the operations and erases that never happened, with what would try them.
std::string describe_omissions(const Spec& spec, const Tally& tally);

}  // namespace cutpoint
