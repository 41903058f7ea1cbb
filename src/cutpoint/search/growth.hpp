#pragma once

#include "cutpoint/search/case_draw.hpp"

namespace cutpoint {

/// Whether random search grows some scripts past `max_ops`: the spec is for a disk or flash, and
/// leaves their length open.
bool grows_scripts(const Spec& spec);

/// Grows a script until the store has reclaimed room, or else until it has refused, and tries
/// faults on it. `number` counts the grown scripts of a search. It sets how long this one may get:
/// each doubling of that length is half as frequent.
std::optional<Failure> explore_grown(const Spec& spec, std::uint64_t seed, std::uint64_t number,
                                     Explorer& explorer);

}  // namespace cutpoint
