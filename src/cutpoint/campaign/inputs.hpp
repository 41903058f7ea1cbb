#pragma once

#include "cutpoint/search/sketch.hpp"

/// Sketches as libFuzzer's inputs: the mix, a count of fault draws, those draws, then the calls.
namespace cutpoint::campaign {

/// The longest script that a campaign makes.
inline constexpr std::uint32_t kMostCalls = 4096;

/// Any bytes will do. What is missing reads as zeros, and what is past `max_calls` is ignored.
Sketch decode(ByteView input, std::size_t max_calls);
Bytes encode(const Sketch& sketch);
std::size_t longest_input(std::size_t max_calls);

/// A sketch of `length` random calls.
Sketch fresh_sketch(std::size_t length, Random& random);

/// The sketch from which `script_of` makes these calls, less those that the spec does not generate.
Sketch sketch_of(const Spec& spec, std::span<const Call> calls, Random& random);

/// One edit of the calls, the faults or the mix.
Sketch mutate(Sketch sketch, std::size_t max_calls, Random& random);
/// Joins calls or faults of `other` to the sketch.
Sketch cross(Sketch sketch, const Sketch& other, std::size_t max_calls, Random& random);

}  // namespace cutpoint::campaign
