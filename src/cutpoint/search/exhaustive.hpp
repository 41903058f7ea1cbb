#pragma once

#include "cutpoint/judge/script_walk.hpp"
#include "cutpoint/search/strategy.hpp"

namespace cutpoint {

/// Every script within the spec's bounds, shortest first, with every placing of its faults.
/// `spec` must outlive it. Throws InputError if there are too many different operations.
std::unique_ptr<Strategy> make_exhaustive(const Spec& spec);

}  // namespace cutpoint
