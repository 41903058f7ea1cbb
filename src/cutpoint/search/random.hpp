#pragma once

#include "cutpoint/search/sketch.hpp"
#include "cutpoint/search/strategy.hpp"

namespace cutpoint {

/// `search.cases` sketches from RapidCheck. `spec` must outlive it.
std::unique_ptr<Strategy> make_random(const Spec& spec, std::uint64_t seed);

/// The sketch with this number, as random search makes it.
Sketch generate_sketch(const Spec& spec, std::uint64_t seed, std::uint64_t number);

/// RapidCheck's own shrinking of that sketch, against which Cutpoint's is measured.
Sketch shrink_with_rapidcheck(const Spec& spec, std::uint64_t seed, std::uint64_t number,
                              const std::function<bool(const Sketch&)>& still_fails);

}  // namespace cutpoint
