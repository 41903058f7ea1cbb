#pragma once

#include <string>
#include <vector>

#include "cutpoint/process/wire.hpp"
#include "cutpoint/storage/effects.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

enum class CorruptionKind : std::uint8_t { flip, zero, garble };

constexpr std::string_view name_of(CorruptionKind kind) {
  switch (kind) {
    case CorruptionKind::flip:
      return "flip";
    case CorruptionKind::zero:
      return "zero";
    case CorruptionKind::garble:
      return "garble";
  }
  return {};
}

/// One bit that is flipped, or one sector that is zeroed or garbled.
struct Corruption {
  std::string file{};        ///< its path on a disk; empty for the device's own bytes
  std::uint64_t offset = 0;  ///< of the byte, or of any byte in the sector
  CorruptionKind kind = CorruptionKind::flip;
  std::uint8_t bit = 0;

  bool operator==(const Corruption&) const = default;
};
CUTPOINT_WIRE_MEMBERS(Corruption, file, offset, kind, bit)

struct StoredFile {
  std::string path;
  SegmentId segment = kRawSegment;
  std::uint64_t size = 0;
};

/// The device's own bytes, and then each regular file once.
std::vector<StoredFile> list_stored_files(Simulator& simulator);

/// Null if there is no such file, or if it ends before the place.
const StoredFile* file_of(std::span<const StoredFile> files, const Corruption& corruption);

/// What is zeroed or garbled at once. On flash that is an erase block.
std::uint32_t sector_size_of(const Geometry& geometry);

ByteRange bytes_struck(const Geometry& geometry, const StoredFile& file,
                       const Corruption& corruption);

/// Sectors are zeroed first and the rest is an exclusive or, so their order does not matter.
/// False, with nothing changed, if one of them has no place.
bool corrupt(Simulator& simulator, std::span<const StoredFile> files,
             std::span<const Corruption> corruptions);

}  // namespace cutpoint
