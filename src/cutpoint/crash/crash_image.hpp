#pragma once

#include "cutpoint/crash/piece_graph.hpp"

/// The one builder of crash images.
namespace cutpoint {

/// What a crash leaves where a write did not finish.
struct Garbage {
  static constexpr std::size_t kNoEvent = ~std::size_t{0};

  std::uint32_t pattern = 0;         ///< from 1 to `count_garbage_patterns`; 0 for none
  std::size_t cut_event = kNoEvent;  ///< on flash, the call that had not finished
};

std::uint32_t count_garbage_patterns(const Geometry& geometry);

/// Whether garbage makes any difference to the image with these pieces.
bool has_room_for_garbage(Simulator& simulator, const PieceGraph& graph, const KeptPieces& kept,
                          const Garbage& garbage);

void land_piece(Simulator& simulator, const WritePiece& piece);
void land_kept(Simulator& simulator, const PieceGraph& graph, const KeptPieces& kept,
               const Garbage& garbage = {});

/// What the image lacks.
std::vector<Loss> list_losses(const PieceGraph& graph, const KeptPieces& kept);

/// Lands every pending write but the lost ones, and returns the losses that name nothing pending.
std::vector<Loss> land_all_but(Simulator& simulator, const PendingWrites& pending,
                               std::int64_t writes_before_call, std::span<const Loss> losses,
                               const Garbage& garbage = {});

/// Whether the storage's rules let a crash lose just these of the pending writes.
bool is_possible_state(Simulator& simulator, const PendingWrites& pending,
                       std::int64_t writes_before_call, std::span<const Loss> losses);

}  // namespace cutpoint
