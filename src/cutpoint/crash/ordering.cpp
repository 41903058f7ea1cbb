#include "cutpoint/crash/ordering.hpp"

#include <algorithm>
#include <map>

#include "cutpoint/crash/profiles.hpp"

namespace cutpoint {
namespace {

class DiskOrdering {
 public:
  DiskOrdering(Simulator& simulator, PieceGraph& graph)
      : simulator_(&simulator), graph_(&graph), rules_(rules_of(simulator.geometry().profile)) {}

  void add_all() {
    for (PieceId first = 0, end = 0; first < graph_->size(); first = end) {
      end = graph_->end_of_write(first);
      const Event& event = event_of(first);
      if (event.begins_append()) {
        end = add_append(first, end);
        continue;
      }
      if (event.changes_directory()) {
        add_name_change(first);
      } else if (event.kind == EventKind::resize && event.offset < event.base) {
        files_[event.segment].was_shortened = true;
        // Later data may go to blocks that the file has on disk, and so need not wait for any.
        files_[event.segment].last_appended = kNoPiece;
      }
      add_in_total_order(first, end);
    }
  }

 private:
  struct FileHistory {
    bool was_shortened = false;
    PieceId last_size = kNoPiece;
    PieceId last_appended = kNoPiece;
  };

  const Event& event_of(PieceId piece) const {
    return simulator_->trace()[(*graph_)[piece].write.event];
  }
  ByteRange bytes(PieceId piece) const { return bytes_of_piece(*simulator_, (*graph_)[piece]); }
  bool is_abandoned(PieceId piece) const {
    return (*graph_)[piece].write.state == WriteState::abandoned;
  }

  void add_in_total_order(PieceId first, PieceId end) {
    for (PieceId piece = first; rules_.everything_in_order && piece < end; ++piece) {
      if (!is_abandoned(piece)) {
        graph_->require(piece, std::exchange(last_piece_, piece));
      }
    }
  }

  /// The pieces of the new size are those up to `data`. Returns the end of the data's pieces.
  PieceId add_append(PieceId first, PieceId data) {
    const Event& resize = event_of(first);
    FileHistory& file = files_[resize.segment];
    for (PieceId size = first; size < data; ++size) {
      const bool follows = size > first || rules_.appends_in_order;
      graph_->require(size, follows ? file.last_size : kNoPiece);
      file.last_size = size;
    }
    if (data == graph_->size() || (*graph_)[data].write.event != (*graph_)[first].write.event + 1) {
      return data;
    }
    const PieceId end = graph_->end_of_write(data);
    // A write that begins inside the file has more pieces than its size, so they pair from the end.
    for (PieceId size = first; size < data; ++size) {
      const PieceId piece = end - (data - size);
      if (!file.was_shortened && bytes(piece).begin >= resize.base) {
        graph_->hide_without(piece, size);
      } else if (rules_.everything_in_order) {
        graph_->require(piece, size);
      }
      if (rules_.appends_in_order && !is_abandoned(piece)) {
        graph_->require(piece, std::exchange(file.last_appended, piece));
      }
      if (rules_.size_lead == SizeLead::none) {
        graph_->require(size, file.last_appended);
      }
    }
    add_in_total_order(is_abandoned(data) ? first : data, end);
    return end;
  }

  void add_name_change(PieceId piece) {
    if (rules_.names_in_order) {
      graph_->require(piece, std::exchange(last_name_, piece));
      return;
    }
    // On any file system a directory has one name, and is empty when it goes.
    const Event& event = event_of(piece);
    const bool of_directory = event.file_type == FileType::directory;
    if (of_directory && event.kind != EventKind::create) {
      graph_->require(piece, std::exchange(last_directory_change_, piece));
      for (const PieceId earlier : name_changes_) {
        const SegmentId changed = event_of(earlier).directory;
        if (event.kind == EventKind::remove ? changed == event.segment
                                            : event.replaces && changed != kRootDirectory) {
          graph_->require(piece, earlier);
        }
      }
    }
    if (rules_.entry_needs_directory) {
      for (const SegmentId directory : {event.directory, event.to_directory}) {
        const auto made = directories_made_.find(directory);
        graph_->require(piece, made == directories_made_.end() ? kNoPiece : made->second);
      }
    }
    if (of_directory && event.kind == EventKind::create) {
      directories_made_[event.segment] = piece;
    }
    name_changes_.push_back(piece);
  }

  Simulator* simulator_;
  PieceGraph* graph_;
  ProfileRules rules_;
  std::map<SegmentId, FileHistory> files_;
  std::map<SegmentId, PieceId> directories_made_;
  std::vector<PieceId> name_changes_;
  PieceId last_piece_ = kNoPiece;
  PieceId last_name_ = kNoPiece;
  PieceId last_directory_change_ = kNoPiece;
};

}  // namespace

void order_disk_pieces(Simulator& simulator, PieceGraph& graph) {
  DiskOrdering(simulator, graph).add_all();
}

void order_programmed_bytes(Simulator& simulator, PieceGraph& graph) {
  for (PieceId piece = 1; piece < graph.size(); ++piece) {
    const std::size_t event = graph[piece].write.event;
    if (event == graph[piece - 1].write.event &&
        simulator.trace()[event].kind == EventKind::program) {
      graph.require(piece, piece - 1);
    }
  }
}

}  // namespace cutpoint
