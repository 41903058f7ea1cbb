#pragma once

#include "papers/subjects/list/uniform_list.hpp"

/// Each corrector works out which instance a damaged image stands for, and writes nothing. It
/// returns the design's ring, closed, or throws Unrecoverable.
namespace cutpoint::list {

/// The instance within r changes of the image.
const Ring& nearest_ring(const UniformList& list);

/// The instance that a k-spiral's votes lead to.
const Ring& vote_for_ring(const UniformList& list);

}  // namespace cutpoint::list
