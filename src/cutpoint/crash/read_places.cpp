#include "cutpoint/crash/read_places.hpp"

#include <algorithm>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {

void ReadPlaces::index(Simulator& simulator, const PieceGraph& graph, bool with_garbage) {
  places_.clear();
  by_key_.clear();
  sizes_.clear();
  read_.clear();
  std::map<SegmentId, std::vector<PieceId>> by_file;
  for (PieceId piece = 0; piece < graph.size(); ++piece) {
    const Event& event = simulator.trace()[graph[piece].write.event];
    if (event.changes_directory()) {
      for (const NameChange& change : name_changes(event, simulator.trace().data(event))) {
        ReadPlace& place =
            places_[place_for({DeviceRead::Kind::name, change.directory, hash_text(change.name)})];
        place.name = change.name;
        place.pieces.push_back(piece);
      }
    } else if (event.kind == EventKind::set_mode) {
      places_[place_for({DeviceRead::Kind::mode, event.segment, 0})].pieces.push_back(piece);
    } else {
      by_file[event.segment].push_back(piece);
    }
    if (event.kind == EventKind::resize) {
      FileSizes& sizes = sizes_[event.segment];
      sizes.place = place_for({DeviceRead::Kind::size, event.segment, 0});
      sizes.can_shrink = sizes.can_shrink || event.offset < event.base;
      places_[sizes.place].pieces.push_back(piece);
    }
  }
  for (const auto& [file, pieces] : by_file) {
    index_bytes(simulator, graph, file, pieces, with_garbage);
  }
  measure_room(simulator, graph);
}

std::size_t ReadPlaces::place_for(const Key& key) {
  const auto [entry, is_new] = by_key_.try_emplace(key, places_.size());
  if (is_new) {
    places_.push_back({std::get<0>(key), std::get<1>(key)});
  }
  return entry->second;
}

void ReadPlaces::index_bytes(Simulator& simulator, const PieceGraph& graph, SegmentId file,
                             std::span<const PieceId> pieces, bool with_garbage) {
  const FileSizes* sizes = sizes_of(file);
  std::vector<std::uint64_t> bounds{
      0, sizes == nullptr ? 0 : file_table::size(simulator.memory(), file)};
  for (const PieceId piece : pieces) {
    const ByteRange bytes = bytes_of_piece(simulator, graph[piece]);
    bounds.insert(bounds.end(), {bytes.begin, bytes.end});
  }
  std::sort(bounds.begin(), bounds.end());
  bounds.erase(std::unique(bounds.begin(), bounds.end()), bounds.end());
  const std::size_t first = places_.size();
  for (std::size_t i = 1; i < bounds.size(); ++i) {
    places_[place_for({DeviceRead::Kind::bytes, file, bounds[i]})].bytes = {bounds[i - 1],
                                                                            bounds[i]};
  }
  for (const PieceId piece : pieces) {
    const Event& event = simulator.trace()[graph[piece].write.event];
    ByteRange changed = bytes_of_piece(simulator, graph[piece]);
    if (event.kind == EventKind::resize) {
      const bool fills = with_garbage && event.begins_append();
      const bool clears = sizes->can_shrink && changed.end == event.offset;
      changed = {fills ? changed.begin : changed.end, clears ? bounds.back() : changed.end};
    }
    for (auto bound = std::lower_bound(bounds.begin(), bounds.end(), changed.begin);
         *bound < changed.end; ++bound) {
      places_[first + static_cast<std::size_t>(bound - bounds.begin())].pieces.push_back(piece);
    }
  }
}

/// A file whose size or name is at stake takes from nothing up to its largest size.
void ReadPlaces::measure_room(Simulator& simulator, const PieceGraph& graph) {
  std::map<SegmentId, std::uint64_t> largest;
  const auto add = [&](SegmentId file, std::uint64_t size) {
    if (file != kRawSegment) {
      largest[file] = std::max({largest[file], size, file_table::size(simulator.memory(), file)});
    }
  };
  for (PieceId piece = 0; piece < graph.size(); ++piece) {
    const Event& event = simulator.trace()[graph[piece].write.event];
    if (event.kind == EventKind::resize) {
      add(event.segment, event.offset);
    }
    for (const NameChange& change : name_changes(event, simulator.trace().data(event))) {
      add(change.file, 0);
      add(file_table::find(simulator.memory(), change.name, change.directory).value_or(0), 0);
    }
  }
  room_at_stake_ = 0;
  for (const auto& [file, size] : largest) {
    room_at_stake_ += size;
  }
}

const ReadPlaces::FileSizes* ReadPlaces::sizes_of(SegmentId file) const {
  const auto found = sizes_.find(file);
  return found == sizes_.end() ? nullptr : &found->second;
}

void ReadPlaces::forget_reads() {
  for (const std::size_t place : read_) {
    places_[place].is_read = false;
  }
  read_.clear();
}

void ReadPlaces::note(const DeviceRead& read) {
  using Kind = DeviceRead::Kind;
  // Marks the places of a kind in the segment that was read, from a key on, while `goes_on`.
  const auto mark_from = [&](Kind kind, std::uint64_t key, ByteRange bytes, auto goes_on) {
    for (auto entry = by_key_.lower_bound({kind, read.segment, key});
         entry != by_key_.end() && std::get<0>(entry->first) == kind &&
         std::get<1>(entry->first) == read.segment && goes_on(*entry);
         ++entry) {
      mark(entry->second, bytes);
    }
  };
  const std::uint64_t end = read.offset + read.size;
  switch (read.kind) {
    case Kind::bytes:
      return mark_from(Kind::bytes, read.offset + 1, {read.offset, end},
                       [&](const auto& entry) { return places_[entry.second].bytes.begin < end; });
    case Kind::size:
    case Kind::mode:
    case Kind::name:
      return mark_from(read.kind, read.offset, {},
                       [&](const auto& entry) { return std::get<2>(entry.first) == read.offset; });
    case Kind::listing:
      return mark_from(Kind::name, 0, {}, [](const auto& /*entry*/) { return true; });
    case Kind::room:
    case Kind::everything:
      break;
  }
  if (read.kind == Kind::everything || read.size < room_at_stake_) {
    for (std::size_t place = 0; place < places_.size(); ++place) {
      if (read.kind == Kind::everything || places_[place].kind != Kind::bytes) {
        mark(place, places_[place].bytes);
      }
    }
  }
}

void ReadPlaces::mark(std::size_t place, ByteRange bytes) {
  ReadPlace& marked = places_[place];
  bytes = {std::max(bytes.begin, marked.bytes.begin), std::min(bytes.end, marked.bytes.end)};
  if (std::exchange(marked.is_read, true)) {
    marked.read = {std::min(marked.read.begin, bytes.begin), std::max(marked.read.end, bytes.end)};
  } else {
    marked.read = bytes;
    read_.push_back(place);
  }
}

}  // namespace cutpoint
