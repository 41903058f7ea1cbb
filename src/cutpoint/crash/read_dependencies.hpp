#pragma once

#include "cutpoint/crash/crash_image.hpp"
#include "cutpoint/crash/read_places.hpp"

namespace cutpoint {

/// A piece whose fate made a difference to a place that was read.
struct ReadDependency {
  PieceId piece;
  std::size_t place;
};

/// Any image that agrees with `kept` on the pieces returned has the same values at all the places
/// that were read. They come in the order of those reads, and may repeat. The device holds the
/// durable writes.
std::vector<ReadDependency> find_dependencies(Simulator& simulator, const PieceGraph& graph,
                                              const ReadPlaces& places, const KeptPieces& kept,
                                              const Garbage& garbage);

}  // namespace cutpoint
