#pragma once

#include <array>
#include <optional>
#include <vector>

#include "cutpoint/api/layout.hpp"
#include "papers/subjects/direct_file/mountain.hpp"

/// The stored form of a sector, which docs/subjects/direct-file.md lays out.
namespace cutpoint::direct_file {

inline constexpr std::size_t kSectorSize = 512;
inline constexpr std::uint32_t kSectorWords = kSectorSize / kWordSize;
inline constexpr std::size_t kSlots = 8;
inline constexpr std::int32_t kMaxAltitude = 999'999;
inline constexpr std::int32_t kMinAltitude = -99'999;

using SectorId = std::uint32_t;
/// Sector 0 starts a chain, so no link can mean it.
inline constexpr SectorId kNoLink = 0;

enum class Checksum : std::uint8_t { adler32, crc32 };

using SectorImage = std::array<char, kSectorSize>;

struct Sector {
  SectorId bucket = 0;
  SectorId link = kNoLink;
  /// An empty name marks an empty slot.
  std::array<Mountain, kSlots> slots{};

  std::size_t population() const;
  bool operator==(const Sector&) const = default;
};

/// Throws InputError, naming the field, unless the record can be stored as it is.
void require_storable(const Mountain& mountain);

SectorImage encode(const Sector& sector, Checksum checksum);
/// Nothing if the checksum does not match, or a number is not one.
std::optional<Sector> decode(const SectorImage& image, Checksum checksum);
/// A free sector is all zeros.
bool is_blank(const SectorImage& image);

/// The header, then each record, as stored and with a dot for each zero. Damage is shown as it is.
std::string dump(SectorId id, const SectorImage& image, Checksum checksum);

/// A name for each word.
std::vector<FieldLayout> sector_fields();

}  // namespace cutpoint::direct_file
