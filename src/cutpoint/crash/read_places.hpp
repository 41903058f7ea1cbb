#pragma once

#include <map>

#include "cutpoint/crash/piece_graph.hpp"
#include "cutpoint/storage/read_log.hpp"

namespace cutpoint {

/// Something that a subject can read, and that the pieces at stake can change: a size, a mode, a
/// name, or a run of bytes that each of them covers wholly or not at all.
struct ReadPlace {
  DeviceRead::Kind kind = DeviceRead::Kind::bytes;
  SegmentId segment = kRawSegment;
  ByteRange bytes{};
  std::string name{};
  std::vector<PieceId> pieces{};  ///< those that can change it, oldest first
  ByteRange read{};               ///< what has been read of the bytes
  bool is_read = false;
};

/// The places of one cut, and which of them a run has read.
class ReadPlaces {
 public:
  struct FileSizes {
    std::size_t place = 0;
    bool can_shrink = false;
  };

  /// The device holds the durable writes.
  void index(Simulator& simulator, const PieceGraph& graph, bool with_garbage);

  void forget_reads();
  void note(const DeviceRead& read);

  std::size_t size() const { return places_.size(); }
  const ReadPlace& operator[](std::size_t place) const { return places_[place]; }
  /// In the order of their first reads.
  std::span<const std::size_t> read_places() const { return read_; }
  /// Null if the file's size is not at stake.
  const FileSizes* sizes_of(SegmentId file) const;
  /// By how much, at most, the room on the disk differs between the images.
  std::uint64_t room_at_stake() const { return room_at_stake_; }

 private:
  using Key = std::tuple<DeviceRead::Kind, SegmentId, std::uint64_t>;

  std::size_t place_for(const Key& key);
  void index_bytes(Simulator& simulator, const PieceGraph& graph, SegmentId file,
                   std::span<const PieceId> pieces, bool with_garbage);
  void measure_room(Simulator& simulator, const PieceGraph& graph);
  void mark(std::size_t place, ByteRange bytes);

  std::vector<ReadPlace> places_;
  std::map<Key, std::size_t> by_key_;  ///< a run of bytes goes by its end
  std::map<SegmentId, FileSizes> sizes_;
  std::uint64_t room_at_stake_ = 0;
  std::vector<std::size_t> read_;
};

}  // namespace cutpoint
