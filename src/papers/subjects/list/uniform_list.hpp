#pragma once

#include <functional>

#include "cutpoint/api/operation.hpp"
#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/list/design.hpp"

namespace cutpoint::list {

/// Where a list lies in a record file, which it may share with other structures.
struct Placement {
  /// The headers are this record and those after it. Blank pointers hold 0, and nothing outside a
  /// list should point into it, so keep record 0 out of every list.
  RecordId first_header = 1;
  std::uint32_t first_word = 1;  ///< of the design's `words()` in each record
  std::uint32_t key_word = 0;
  Word identifier = 0x4C495354;  ///< not 0, and no other structure's
};

/// A uniform list in key order: a cheap view, with no state of its own. It neither allocates nor
/// frees nodes, and writes no words but its own and the key. Whatever writes ends with a sync.
/// Whatever walks the list throws Unrecoverable if damage stops the walk. A span of nodes lasts
/// until the next call on any list of the same design.
class UniformList {
 public:
  UniformList(const ListDesign& design, const RecordFile& file, const Placement& placement)
      : design_(&design), file_(file), placement_(placement) {}

  /// Makes a list of these nodes, in this order, with no care for crashes.
  void format(std::span<const RecordId> nodes = {}) const;

  std::optional<RecordId> find(Key key) const;
  /// Gives the node its key, unless it has it already, and adds it after any with the same key.
  void link(RecordId node, Key key) const;
  /// Takes the node out and zeroes the list's words in it. Its key stays.
  void unlink(RecordId node) const;

  /// The data nodes, in order.
  std::span<const RecordId> nodes() const { return walk().data_nodes(); }
  void append_keys(std::vector<Key>& keys) const;

  /// Finds any image that is not a correct instance. Keys are not structural, and are not read.
  Finding check() const;
  /// Runs the design's corrector and returns the data nodes. If it cannot correct the list, it
  /// throws Unrecoverable and has written nothing.
  std::span<const RecordId> correct() const;
  /// Makes the image the instance that a closed ring describes.
  void rewrite(const Ring& ring) const;

  /// Calls `visit` with the record and the word of each structural field, the headers' first.
  void for_each_field(const std::function<void(RecordId, std::uint32_t)>& visit) const;
  /// The structural words of the list, and the same words of `free_node` if there is one.
  void append_damage_sites(std::vector<DamageSite>& sites, std::optional<RecordId> free_node) const;

  const ListDesign& design() const { return *design_; }
  const RecordFile& file() const { return file_; }
  const Placement& placement() const { return placement_; }

  /// Whether a pointer's value could name a data node.
  bool may_be_data(RecordId node) const {
    return file_.has(node) && node - placement_.first_header >= design_->headers();
  }
  const Word* record(RecordId node) const { return file_.read(node).data(); }
  /// The list's words in a record.
  const Word* fields(RecordId node) const { return record(node) + placement_.first_word; }
  Word count() const { return fields(placement_.first_header)[design_->count_field()]; }
  /// The design's ring, holding just the headers.
  Ring& start_ring(Direction direction) const {
    Ring& ring = design_->workspace().ring;
    ring.start(file_, placement_.first_header, design_->headers(), direction);
    return ring;
  }

 private:
  enum class Update : std::uint8_t { insertion, deletion };

  Ring& walk() const;
  void update(Update kind, const Ring& longer, std::size_t position, Key key) const;
  Edit edit_for(const Step& step, Update kind, const Ring& longer, std::size_t position,
                Key key) const;
  void write(std::span<const Edit> edits) const;

  const ListDesign* design_;
  RecordFile file_;
  Placement placement_;
};

}  // namespace cutpoint::list
