#pragma once

#include "cutpoint/api/settings.hpp"
#include "cutpoint/judge/damage_tally.hpp"

namespace cutpoint {

Corruption read_corruption(Settings& given);
Value write_corruption(const Corruption& corruption);

DamageTally read_damage_tally(Settings& given);
Value write_damage_tally(const DamageTally& tally);

Value write_error_bound(const ErrorBound& bound);

}  // namespace cutpoint
