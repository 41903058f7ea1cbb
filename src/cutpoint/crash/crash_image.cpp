#include "cutpoint/crash/crash_image.hpp"

#include <algorithm>
#include <set>

#include "cutpoint/base/random.hpp"
#include "cutpoint/crash/profiles.hpp"
#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {
namespace {

/// Which of the bits that a call was changing on flash have changed. All but the last are of the
/// first piece that did not land.
enum class PartialBits : std::uint8_t {
  low_half = 1,
  high_half,
  lowest,
  all_but_lowest,
  scattered
};

std::uint8_t junk_at(std::uint64_t offset) {
  return static_cast<std::uint8_t>(Random(offset).next());
}

unsigned changed_bits(PartialBits pattern, unsigned changing, std::uint64_t offset) {
  switch (pattern) {
    case PartialBits::low_half:
      return changing & 0x0FU;
    case PartialBits::high_half:
      return changing & 0xF0U;
    case PartialBits::lowest:
      return changing & ~(changing - 1);
    case PartialBits::all_but_lowest:
      return changing & (changing - 1);
    case PartialBits::scattered:
      break;
  }
  return changing & junk_at(offset);
}

void change_some_bits(Simulator& simulator, const Event& event, PieceRange lost, bool is_first,
                      PartialBits pattern) {
  const bool in_order = simulator.geometry().in_order && event.kind == EventKind::program;
  if (pattern != PartialBits::scattered || in_order) {
    if (!is_first) {
      return;
    }
    lost.end = lost.first + 1;
  }
  const ByteRange range = bytes_in_pieces(simulator.geometry(), event, lost);
  const ByteView data = simulator.trace().data(event);
  Bytes cells(range.end - range.begin);  // inverted: erased is zero
  simulator.memory().load(kRawSegment, range.begin, cells);
  for (std::uint64_t at = range.begin; at < range.end; ++at) {
    const unsigned cell = cells[at - range.begin];
    const unsigned changing =
        event.kind == EventKind::erase ? cell : ~(data[at - event.offset] | cell) & 0xFFU;
    cells[at - range.begin] = static_cast<std::uint8_t>(cell ^ changed_bits(pattern, changing, at));
  }
  simulator.memory().store(kRawSegment, range.begin, cells);
}

/// Fills what an append has just added to a file with bytes that are neither zero nor its own.
void expose_stale_bytes(Simulator& simulator, std::size_t resize, std::uint64_t old_size) {
  const Trace& trace = simulator.trace();
  const Event& write = trace[resize + 1];
  const std::uint64_t begin = std::max(old_size, trace[resize].base);
  Bytes stale;
  for (std::uint64_t at = begin; at < file_table::size(simulator.memory(), write.segment); ++at) {
    std::uint8_t byte = junk_at(at);
    while (byte == 0 || byte == trace.data(write)[at - write.offset]) {
      ++byte;
    }
    stale.push_back(byte);
  }
  simulator.memory().store(write.segment, begin, stale);
}

/// The same pieces, counted even if they are a whole write.
PieceRange named_range(Simulator& simulator, const WritePiece& piece) {
  const Event& event = simulator.trace()[piece.write.event];
  return piece.is_whole() ? PieceRange{0, count_pieces(simulator.geometry(), event)} : piece.range;
}

/// Takes the losses that it finds a piece for out of `losses`. Nothing if only part of one is lost.
std::optional<KeptPieces> keep_all_but(Simulator& simulator, const PieceGraph& graph,
                                       std::set<Loss>& losses) {
  KeptPieces kept(graph.size(), 1);
  bool whole_is_lost = false;
  for (PieceId id = 0; id < graph.size(); ++id) {
    const WritePiece& piece = graph[id];
    if (piece.write.state == WriteState::synced) {
      continue;
    }
    if (piece.range.first == 0) {
      whole_is_lost = losses.erase({piece.write.number}) > 0;
    }
    const PieceRange range = named_range(simulator, piece);
    const auto first = losses.lower_bound({piece.write.number, range.first});
    const auto end = losses.lower_bound({piece.write.number, range.end});
    const auto lost = static_cast<std::uint32_t>(std::distance(first, end));
    losses.erase(first, end);
    if (!whole_is_lost && lost != 0 && lost != range.end - range.first) {
      return std::nullopt;
    }
    kept[id] = whole_is_lost || lost != 0 ? 0 : 1;
  }
  return kept;
}

PieceGraph split_for(Simulator& simulator, const PendingWrites& pending,
                     std::int64_t writes_before_call, std::span<const Loss> losses,
                     PieceGraph::Split torn) {
  std::vector<WriteAtStake> writes;
  list_writes_at_stake(pending, writes_before_call, writes);
  const bool is_torn = std::any_of(losses.begin(), losses.end(),
                                   [](const Loss& loss) { return loss.piece != kWholeWrite; });
  PieceGraph graph;
  graph.split(simulator, writes, is_torn ? torn : PieceGraph::Split::whole_writes);
  return graph;
}

}  // namespace

std::uint32_t count_garbage_patterns(const Geometry& geometry) {
  if (geometry.type == StorageType::flash) {
    return static_cast<std::uint32_t>(PartialBits::scattered);
  }
  return geometry.type == StorageType::disk && rules_of(geometry.profile).exposes_stale_bytes() ? 1
                                                                                                : 0;
}

bool has_room_for_garbage(Simulator& simulator, const PieceGraph& graph, const KeptPieces& kept,
                          const Garbage& garbage) {
  const bool on_flash = simulator.geometry().type == StorageType::flash;
  std::size_t append = Garbage::kNoEvent;
  ByteRange grown;
  for (PieceId id = 0; id < graph.size(); ++id) {
    const std::size_t event = graph[id].write.event;
    const ByteRange bytes = bytes_of_piece(simulator, graph[id]);
    if (kept[id] != 0 && simulator.trace()[event].begins_append()) {
      append = event + 1;
      grown = {simulator.trace()[event].base, bytes.end};
    } else if (kept[id] == 0 &&
               (on_flash ? event == garbage.cut_event
                         : event == append && bytes.begin < grown.end && grown.begin < bytes.end)) {
      return true;
    }
  }
  return false;
}

void land_piece(Simulator& simulator, const WritePiece& piece) {
  if (piece.is_whole()) {
    return land(simulator, piece.write.event);
  }
  const Event& event = simulator.trace()[piece.write.event];
  take_effect(simulator.memory(), simulator.geometry(), event, simulator.trace().data(event),
              piece.range);
}

void land_kept(Simulator& simulator, const PieceGraph& graph, const KeptPieces& kept,
               const Garbage& garbage) {
  const bool spoils = garbage.pattern != 0 && count_garbage_patterns(simulator.geometry()) > 0;
  const bool on_flash = simulator.geometry().type == StorageType::flash;
  bool is_first_loss = true;
  for (PieceId id = 0; id < graph.size(); ++id) {
    WritePiece run = graph[id];
    for (; id + 1 < graph.size() && graph[id + 1].write.event == run.write.event &&
           kept[id + 1] == kept[id];
         ++id) {
      run.range.end = graph[id + 1].range.end;
    }
    const Event& event = simulator.trace()[run.write.event];
    if (kept[id] != 0 && spoils && event.begins_append()) {
      const std::uint64_t old_size = file_table::size(simulator.memory(), event.segment);
      land_piece(simulator, run);
      expose_stale_bytes(simulator, run.write.event, old_size);
    } else if (kept[id] != 0) {
      land_piece(simulator, run);
    } else if (spoils && on_flash && run.write.event == garbage.cut_event) {
      change_some_bits(simulator, event, run.range, std::exchange(is_first_loss, false),
                       static_cast<PartialBits>(garbage.pattern));
    }
  }
}

std::vector<Loss> list_losses(const PieceGraph& graph, const KeptPieces& kept) {
  std::vector<Loss> losses;
  for (PieceId first = 0, end = 0; first < graph.size(); first = end) {
    end = graph.end_of_write(first);
    const std::int64_t number = graph[first].write.number;
    if (std::count(kept.begin() + first, kept.begin() + end, 0) == end - first) {
      losses.push_back({number});
      continue;
    }
    for (PieceId id = first; id < end; ++id) {
      for (std::uint32_t piece = graph[id].range.first;
           kept[id] == 0 && piece < graph[id].range.end; ++piece) {
        losses.push_back({number, piece});
      }
    }
  }
  return losses;
}

std::vector<Loss> land_all_but(Simulator& simulator, const PendingWrites& pending,
                               std::int64_t writes_before_call, std::span<const Loss> losses,
                               const Garbage& garbage) {
  const PieceGraph graph =
      split_for(simulator, pending, writes_before_call, losses, PieceGraph::Split::named_pieces);
  std::set<Loss> unused(losses.begin(), losses.end());
  land_kept(simulator, graph, keep_all_but(simulator, graph, unused).value(), garbage);
  return {unused.begin(), unused.end()};
}

bool is_possible_state(Simulator& simulator, const PendingWrites& pending,
                       std::int64_t writes_before_call, std::span<const Loss> losses) {
  if (losses.empty()) {
    return true;
  }
  PieceGraph graph =
      split_for(simulator, pending, writes_before_call, losses, PieceGraph::Split::atomic_units);
  graph.add_ordering(simulator);
  std::set<Loss> unused(losses.begin(), losses.end());
  std::optional<KeptPieces> found = keep_all_but(simulator, graph, unused);
  if (!found) {
    return false;
  }
  // First, losses that give one image are spelt one way: a size has all its earlier pieces, and
  // data past the end is lost.
  KeptPieces& kept = *found;
  for (PieceId id = graph.size(); id-- > 1;) {
    const std::size_t event = graph[id].write.event;
    if (event == graph[id - 1].write.event && simulator.trace()[event].begins_append()) {
      kept[id - 1] |= kept[id];
    }
  }
  for (PieceId id = 0; id < graph.size(); ++id) {
    kept[id] &= graph[id].shown_by == kNoPiece ? kept[id] : kept[graph[id].shown_by];
  }
  bool possible = true;
  for (PieceId id = 0; id < graph.size(); ++id) {
    graph.for_each_needed_by(id, [&](PieceId needed) { possible &= kept[id] <= kept[needed]; });
  }
  return possible;
}

}  // namespace cutpoint
