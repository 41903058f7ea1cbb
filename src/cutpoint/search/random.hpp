#pragma once

#include "cutpoint/search/case_draw.hpp"
#include "cutpoint/search/strategy.hpp"

namespace cutpoint {

/// `search.cases` drawn cases from RapidCheck. `spec` must outlive it.
std::unique_ptr<Strategy> make_random(const Spec& spec, std::uint64_t seed);

/// The drawn case with this number, as random search makes it.
CaseDraw generate_case(const Spec& spec, std::uint64_t seed, std::uint64_t number);

/// RapidCheck's own shrinking of that drawn case, against which Cutpoint's is measured.
CaseDraw shrink_with_rapidcheck(const Spec& spec, std::uint64_t seed, std::uint64_t number,
                                const std::function<bool(const CaseDraw&)>& still_fails);

}  // namespace cutpoint
