#pragma once

#include "cutpoint/judge/result.hpp"

namespace cutpoint {

/// Such as "detectability 0, correctability 0".
std::string describe_robustness(const Robustness& robustness);

/// For each file a picture, with the worst outcome in each of its cells, and then a table of the
/// outcomes that serves as the legend.
std::vector<std::string> draw_damage_map(const Result& result);

/// Such as "log byte 17, bit 3 flipped".
std::string describe_corruption(const Geometry& geometry, const Corruption& corruption);

}  // namespace cutpoint
