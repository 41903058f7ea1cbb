#pragma once

#include "cutpoint/api/settings.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

/// Adds the counts to `object`, as members.
void write_tally(const Tally& tally, Value& object);
Tally read_tally(Settings& given);

}  // namespace cutpoint
