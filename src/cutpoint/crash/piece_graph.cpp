#include "cutpoint/crash/piece_graph.hpp"

#include "cutpoint/crash/ordering.hpp"
#include "cutpoint/crash/profiles.hpp"

namespace cutpoint {

void list_writes_at_stake(const PendingWrites& pending, std::int64_t writes_before_call,
                          std::vector<WriteAtStake>& writes) {
  writes.clear();
  for (const PendingWrites::Write& write : pending.writes()) {
    writes.push_back({write.event, write.ordinal - writes_before_call, write.state});
  }
}

void PieceGraph::split(Simulator& simulator, std::span<const WriteAtStake> writes, Split how) {
  pieces_.clear();
  edges_.clear();
  needs_.clear();
  users_.clear();
  has_synced_ = false;
  for (const WriteAtStake& write : writes) {
    has_synced_ = has_synced_ || write.state == WriteState::synced;
    if (how == Split::whole_writes) {
      pieces_.push_back({write});
    } else {
      split_write(
          write, simulator,
          how == Split::atomic_units && rules_of(simulator.geometry().profile).atomic_block);
    }
  }
}

void PieceGraph::split_write(const WriteAtStake& write, Simulator& simulator, bool by_block) {
  const Event& event = simulator.trace()[write.event];
  const std::uint32_t count = count_pieces(simulator.geometry(), event);
  const auto block_of = [&](std::uint32_t piece) {
    return bytes_in_pieces(simulator.geometry(), event, {piece, piece + 1}).begin /
           kFileSystemBlock;
  };
  for (std::uint32_t first = 0, end = 1; first < count; first = end++) {
    while (by_block && end < count && block_of(end) == block_of(first)) {
      ++end;
    }
    pieces_.push_back({write, end - first == count ? PieceRange{} : PieceRange{first, end}});
  }
}

void PieceGraph::add_ordering(Simulator& simulator) {
  if (pieces_.size() < 2) {
    return;
  }
  if (simulator.geometry().type == StorageType::disk) {
    order_disk_pieces(simulator, *this);
  } else if (simulator.geometry().in_order) {
    order_programmed_bytes(simulator, *this);
  }
}

PieceId PieceGraph::end_of_write(PieceId piece) const {
  const std::size_t event = pieces_[piece].write.event;
  while (piece < size() && pieces_[piece].write.event == event) {
    ++piece;
  }
  return piece;
}

void PieceGraph::require(PieceId user, PieceId needed) {
  if (user == kNoPiece || needed == kNoPiece) {
    return;
  }
  needs_.resize(pieces_.size(), kNoEdge);
  users_.resize(pieces_.size(), kNoEdge);
  edges_.push_back({user, needed, needs_[user], users_[needed]});
  needs_[user] = users_[needed] = edges_.size() - 1;
}

void PieceGraph::hide_without(PieceId data, PieceId size) {
  pieces_[data].shown_by = size;
  require(data, size);  // no rule, but the image without the size is the one without both
}

ByteRange bytes_of_piece(Simulator& simulator, const WritePiece& piece) {
  return bytes_in_pieces(simulator.geometry(), simulator.trace()[piece.write.event], piece.range);
}

}  // namespace cutpoint
