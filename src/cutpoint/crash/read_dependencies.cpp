#include "cutpoint/crash/read_dependencies.hpp"

#include <algorithm>

#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {
namespace {

class DependencyFinder {
 public:
  DependencyFinder(Simulator& simulator, const PieceGraph& graph, const ReadPlaces& places,
                   const KeptPieces& kept, const Garbage& garbage)
      : simulator_(&simulator), graph_(&graph), places_(&places), kept_(&kept), garbage_(garbage) {}

  std::vector<ReadDependency> find() {
    const bool on_flash = simulator_->geometry().type == StorageType::flash;
    if (!on_flash) {
      follow_sizes();
    }
    for (const std::size_t index : places_->read_places()) {
      const ReadPlace& place = (*places_)[index];
      place_ = index;
      if (place.pieces.empty()) {
        continue;
      }
      if (place.kind == DeviceRead::Kind::size) {
        add_size(place.segment, graph_->size(), 0);
      } else if (place.kind != DeviceRead::Kind::bytes) {
        add_name_or_mode(place);
      } else {
        durable_.resize(place.read.end - place.read.begin);
        simulator_->memory().load(place.segment, place.read.begin, durable_);
        on_flash ? add_flash_bytes(place) : add_file_bytes(place);
      }
    }
    return std::move(found_);
  }

 private:
  const Event& event_of(PieceId piece) const {
    return simulator_->trace()[(*graph_)[piece].write.event];
  }
  ByteRange bytes(PieceId piece) const { return bytes_of_piece(*simulator_, (*graph_)[piece]); }
  bool is_kept(PieceId piece) const { return (*kept_)[piece] != 0; }
  /// The last piece of a new size sets it. The others can only make it larger.
  bool sets_size(PieceId piece) const { return bytes(piece).end == event_of(piece).offset; }
  void add(PieceId piece) { found_.push_back({piece, place_}); }

  /// Finds how large each piece's file is as the piece lands, since data past the end does not.
  void follow_sizes() {
    std::map<SegmentId, std::uint64_t> sizes{{kRawSegment, ~std::uint64_t{0}}};
    size_before_.resize(graph_->size());
    for (PieceId piece = 0; piece < graph_->size(); ++piece) {
      const Event& event = event_of(piece);
      const auto [file, is_new] = sizes.try_emplace(event.segment);
      std::uint64_t& size = file->second;
      size = is_new ? file_table::size(simulator_->memory(), event.segment) : size;
      size_before_[piece] = size;
      if (event.kind == EventKind::resize && is_kept(piece)) {
        size = sets_size(piece) ? event.offset : std::max(size, bytes(piece).end);
      }
    }
  }

  /// What decides the file's size before `end` lands; or, if `least` is not 0, only whether it is
  /// that large.
  void add_size(SegmentId file, PieceId end, std::uint64_t least) {
    const ReadPlaces::FileSizes* sizes = places_->sizes_of(file);
    if (sizes == nullptr || (!sizes->can_shrink && least != 0 &&
                             file_table::size(simulator_->memory(), file) >= least)) {
      return;
    }
    const std::vector<PieceId>& pieces = (*places_)[sizes->place].pieces;
    for (auto at = std::lower_bound(pieces.begin(), pieces.end(), end); at != pieces.begin();) {
      const PieceId piece = *--at;
      if (!sizes->can_shrink && bytes(piece).end < least) {
        return;
      }
      found_.push_back({piece, sizes->place});
      if (is_kept(piece) && (!sizes->can_shrink || sets_size(piece))) {
        return;
      }
    }
  }

  std::uint64_t value_after(PieceId piece, const ReadPlace& place) const {
    const Event& event = event_of(piece);
    std::uint64_t value = event.offset;
    for (const NameChange& change : name_changes(event, simulator_->trace().data(event))) {
      value = change.directory == place.segment && change.name == place.name ? change.file : value;
    }
    return value;
  }

  void add_name_or_mode(const ReadPlace& place) {
    const Memory& memory = simulator_->memory();
    const std::uint64_t durable =
        place.kind == DeviceRead::Kind::mode
            ? file_table::mode(memory, place.segment)
            : file_table::find(memory, place.name, place.segment).value_or(0);
    const auto value = [&](PieceId piece) {
      return piece == kNoPiece ? durable : value_after(piece, place);
    };
    add_newest(
        place, [&](PieceId piece) { return is_kept(piece); },
        [&](PieceId one, PieceId other) { return value(one) == value(other); },
        [&](PieceId piece) { add(piece); });
  }

  /// Empty for zeros.
  ByteView bytes_after(PieceId piece, const ReadPlace& place) const {
    if (piece == kNoPiece) {
      return durable_;
    }
    const Event& event = event_of(piece);
    return event.has_data() ? simulator_->trace().data(event).subspan(
                                  place.read.begin - event.offset, durable_.size())
                            : ByteView();
  }

  void add_file_bytes(const ReadPlace& place) {
    const auto takes_effect = [&](PieceId piece) {
      return is_kept(piece) &&
             (event_of(piece).kind == EventKind::resize ? bytes(piece).end <= place.bytes.begin
                                                        : size_before_[piece] >= place.bytes.end);
    };
    const auto same = [&](PieceId one, PieceId other) {
      const ByteView a = bytes_after(one, place);
      const ByteView b = bytes_after(other, place);
      return garbage_.pattern == 0 &&
             (a.empty() || b.empty() ? is_zero(a) && is_zero(b) : std::ranges::equal(a, b));
    };
    add_newest(place, takes_effect, same, [&](PieceId piece) {
      add(piece);
      if (is_kept(piece) && (*graph_)[piece].shown_by == kNoPiece &&
          bytes(piece).end > place.bytes.begin) {
        add_size(place.segment, piece, place.bytes.end);
      }
    });
  }

  /// For a place that holds what the newest piece to take effect put there. A piece that would put
  /// the same there makes no difference. kNoPiece stands for the durable value.
  template <class TakesEffect, class Same, class Add>
  static void add_newest(const ReadPlace& place, TakesEffect takes_effect, Same same, Add add) {
    const auto newest = std::find_if(place.pieces.rbegin(), place.pieces.rend(), takes_effect);
    const PieceId shown = newest == place.pieces.rend() ? kNoPiece : *newest;
    const auto differs = [&](PieceId piece) { return !same(piece, shown); };
    for (auto piece = place.pieces.rbegin(); piece != newest; ++piece) {
      if (differs(*piece)) {
        add(*piece);
      }
    }
    if (shown != kNoPiece &&
        (differs(kNoPiece) || std::any_of(newest + 1, place.pieces.rend(), differs))) {
      add(shown);
    }
  }

  /// Each program since the last erase has a part in what flash holds.
  void add_flash_bytes(const ReadPlace& place) {
    if (garbage_.pattern != 0 && (*graph_)[place.pieces.back()].write.event == garbage_.cut_event) {
      add_cut_call();
    }
    const bool is_erased_here =
        std::any_of(place.pieces.begin(), place.pieces.end(),
                    [&](PieceId p) { return event_of(p).kind == EventKind::erase; });
    for (auto piece = place.pieces.rbegin(); piece != place.pieces.rend(); ++piece) {
      const ByteView data = bytes_after(*piece, place);
      bool matters = data.empty() && (*piece != place.pieces.front() || !is_zero(durable_));
      for (std::size_t i = 0; i < data.size(); ++i) {
        matters = matters || (data[i] | (is_erased_here ? 0U : durable_[i])) != 0xFFU;
      }
      if (matters) {
        add(*piece);
        if (data.empty() && is_kept(*piece)) {
          return;
        }
      }
    }
  }

  /// Garbage goes by which piece of the call is the first to be lost.
  void add_cut_call() {
    for (PieceId piece = 0; !has_cut_call_ && piece < graph_->size(); ++piece) {
      if ((*graph_)[piece].write.event == garbage_.cut_event) {
        found_.push_back({piece, places_->size() + piece});
      }
    }
    has_cut_call_ = true;
  }

  Simulator* simulator_;
  const PieceGraph* graph_;
  const ReadPlaces* places_;
  const KeptPieces* kept_;
  Garbage garbage_;
  std::vector<std::uint64_t> size_before_;
  std::size_t place_ = 0;
  Bytes durable_;
  bool has_cut_call_ = false;
  std::vector<ReadDependency> found_;
};

}  // namespace

std::vector<ReadDependency> find_dependencies(Simulator& simulator, const PieceGraph& graph,
                                              const ReadPlaces& places, const KeptPieces& kept,
                                              const Garbage& garbage) {
  return DependencyFinder(simulator, graph, places, kept, garbage).find();
}

}  // namespace cutpoint
