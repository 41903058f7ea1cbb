#pragma once

#include "cutpoint/storage/effects.hpp"
#include "cutpoint/storage/read_log.hpp"

namespace cutpoint {

/// The places that some events have overwritten. To read them tells nothing of the image before.
class WrittenPlaces {
 public:
  void clear();
  void add(const Trace& trace, std::size_t event);

  /// Adds to `out` what `read` asks of other places.
  void pass_through(const DeviceRead& read, ReadLog& out) const;

 private:
  struct Span {
    SegmentId segment;
    ByteRange bytes;
  };
  /// A size, a mode or a name, as a DeviceRead gives it.
  using Key = std::tuple<DeviceRead::Kind, SegmentId, std::uint64_t>;

  std::vector<Span>::const_iterator first_reaching(SegmentId segment, std::uint64_t offset) const;
  void add_span(Span span);
  void add_key(const Key& key);

  std::vector<Span> spans_;  ///< sorted, and apart from one another
  std::vector<Key> keys_;    ///< sorted
};

}  // namespace cutpoint
