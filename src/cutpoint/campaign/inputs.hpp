#pragma once

#include "cutpoint/search/case_draw.hpp"

/// Sketches as libFuzzer's inputs: the mix, a count of fault draws, those draws, then the calls.
namespace cutpoint::campaign {

/// The longest script that a campaign makes.
inline constexpr std::uint32_t kMostCalls = 4096;

/// Any bytes will do. What is missing reads as zeros, and what is past `max_calls` is ignored.
CaseDraw decode(ByteView input, std::size_t max_calls);
Bytes encode(const CaseDraw& drawn_case);
std::size_t longest_input(std::size_t max_calls);

/// A drawn case of `length` random calls.
CaseDraw fresh_sketch(std::size_t length, Random& random);

/// The drawn case from which `script_of` makes these calls, less those that the spec does not
/// generate.
CaseDraw sketch_of(const Spec& spec, std::span<const Call> calls, Random& random);

/// One edit of the calls, the faults or the mix.
CaseDraw mutate(CaseDraw drawn_case, std::size_t max_calls, Random& random);
/// Joins calls or faults of `other` to the drawn case.
CaseDraw cross(CaseDraw drawn_case, const CaseDraw& other, std::size_t max_calls, Random& random);

}  // namespace cutpoint::campaign
