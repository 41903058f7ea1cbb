#pragma once

#include "cutpoint/crash/piece_graph.hpp"

/// Turns what a storage guarantees of order into the edges of a graph.
namespace cutpoint {

void order_disk_pieces(Simulator& simulator, PieceGraph& graph);

/// For flash that programs in address order.
void order_programmed_bytes(Simulator& simulator, PieceGraph& graph);

}  // namespace cutpoint
