#pragma once

#include "cutpoint/search/case_draw.hpp"

namespace cutpoint {

/// Gives about half of all cases a style of their own, which `seed` picks: some operations are left
/// out, or there are few keys, or the numbers are all alike or all large. Calls that are drawn
/// independently almost never have such a style for long, and one operation may keep undoing what
/// another builds up.
CaseDraw with_style(const Spec& spec, CaseDraw drawn_case, std::uint64_t seed);

}  // namespace cutpoint
