#include "papers/subjects/direct_file/sector.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <locale>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::direct_file {
namespace {

struct SectorField {
  const char* name;
  std::size_t offset;
  std::size_t size;

  constexpr std::size_t end() const { return offset + size; }
  constexpr SectorField in_slot(std::size_t slot) const;
};

constexpr SectorField kChecksum{"checksum", 0, 12};
constexpr SectorField kBucket{"bucket", kChecksum.end(), 10};
constexpr SectorField kLink{"link", kBucket.end(), 10};
constexpr SectorField kName{"name", kLink.end(), 27};
constexpr SectorField kCountry{"country", kName.end(), 27};
constexpr SectorField kAltitude{"altitude", kCountry.end(), 6};
constexpr SectorField kRecord{"record", kName.offset, kAltitude.end() - kName.offset};

constexpr SectorField SectorField::in_slot(std::size_t slot) const {
  return {name, offset + slot * kRecord.size, size};
}
static_assert(kRecord.in_slot(kSlots - 1).end() == kSectorSize);

std::string_view view(const SectorImage& image, SectorField field) {
  return {image.data() + field.offset, field.size};
}

std::string_view get_text(const SectorImage& image, SectorField field) {
  const std::string_view text = view(image, field);
  return text.substr(0, text.find('\0'));
}

void put_text(SectorImage& image, SectorField field, std::string_view text) {
  text.copy(image.data() + field.offset, field.size);
}

template <class Number>
bool get_number(const SectorImage& image, SectorField field, Number& number) {
  std::string_view text = view(image, field);
  text.remove_prefix(std::min(text.find_first_not_of('\0'), text.size()));
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  return result.ec == std::errc{} && result.ptr == text.data() + text.size();
}

void put_number(SectorImage& image, SectorField field, std::int64_t number) {
  const std::string text = std::to_string(number);
  put_text(image, {field.name, field.end() - text.size(), text.size()}, text);
}

// Signed, as the paper's Java prints it.
std::int32_t sum_of(const SectorImage& image, Checksum checksum) {
  const ByteView body = bytes_of(image).subspan(kChecksum.end());
  return static_cast<std::int32_t>(checksum == Checksum::adler32
                                       ? adler32_z(1, body.data(), body.size())
                                       : crc32_z(0, body.data(), body.size()));
}

bool is_utf8(std::string_view text) {
  using Decoder = std::codecvt<char32_t, char8_t, std::mbstate_t>;
  std::mbstate_t state{};
  const auto* begin = reinterpret_cast<const char8_t*>(text.data());
  return std::use_facet<Decoder>(std::locale::classic())
             .length(state, begin, begin + text.size(), text.size()) ==
         static_cast<int>(text.size());
}

void require_storable(SectorField field, std::string_view text) {
  if (text.empty()) {
    throw InputError(fmt::format("the {} is empty", field.name));
  }
  if (!is_utf8(text)) {
    throw InputError(fmt::format("the {} is not UTF-8", field.name));
  }
  if (printable(text) != text) {
    throw InputError(
        fmt::format("the {} {} has a control character", field.name, show(std::string(text))));
  }
  if (text.size() > field.size) {
    throw InputError(fmt::format("the {} \"{}\" takes {} bytes, and the field holds {}", field.name,
                                 text, text.size(), field.size));
  }
}

std::string dotted(std::string_view field) {
  std::string text(field);
  std::replace(text.begin(), text.end(), '\0', '.');
  return printable(text);
}

}  // namespace

std::size_t Sector::population() const {
  return static_cast<std::size_t>(std::count_if(
      slots.begin(), slots.end(), [](const Mountain& slot) { return !slot.name.empty(); }));
}

void require_storable(const Mountain& mountain) {
  require_storable(kName, mountain.name);
  require_storable(kCountry, mountain.country);
  if (mountain.altitude < kMinAltitude || mountain.altitude > kMaxAltitude) {
    throw InputError(fmt::format("the altitude {} is longer than the field's {} characters",
                                 mountain.altitude, kAltitude.size));
  }
}

SectorImage encode(const Sector& sector, Checksum checksum) {
  SectorImage image{};
  put_number(image, kBucket, sector.bucket);
  put_number(image, kLink, sector.link);
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    const Mountain& mountain = sector.slots[slot];
    if (!mountain.name.empty()) {
      put_text(image, kName.in_slot(slot), mountain.name);
      put_text(image, kCountry.in_slot(slot), mountain.country);
      put_number(image, kAltitude.in_slot(slot), mountain.altitude);
    }
  }
  put_number(image, kChecksum, sum_of(image, checksum));
  return image;
}

std::optional<Sector> decode(const SectorImage& image, Checksum checksum) {
  SectorImage header{};
  put_number(header, kChecksum, sum_of(image, checksum));
  Sector sector;
  if (view(header, kChecksum) != view(image, kChecksum) ||
      !get_number(image, kBucket, sector.bucket) || !get_number(image, kLink, sector.link)) {
    return std::nullopt;
  }
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (const std::string_view name = get_text(image, kName.in_slot(slot)); !name.empty()) {
      Mountain& mountain = sector.slots[slot];
      mountain.name = name;
      mountain.country = get_text(image, kCountry.in_slot(slot));
      if (!get_number(image, kAltitude.in_slot(slot), mountain.altitude)) {
        return std::nullopt;
      }
    }
  }
  return sector;
}

bool is_blank(const SectorImage& image) { return image == SectorImage{}; }

std::string dump(SectorId id, const SectorImage& image, Checksum checksum) {
  if (is_blank(image)) {
    return fmt::format("sector {}: free\n", id);
  }
  const std::optional<Sector> sector = decode(image, checksum);
  std::string text = sector ? fmt::format("sector {}: bucket {}, link {}, {}\n", id, sector->bucket,
                                          sector->link, counted(sector->population(), "record"))
                            : fmt::format("sector {}: damaged\n", id);
  text += dotted(view(image, {"header", 0, kRecord.offset})) + '\n';
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    text += dotted(view(image, kRecord.in_slot(slot))) + '\n';
  }
  return text;
}

std::vector<FieldLayout> sector_fields() {
  // A word that straddles two fields takes the name of the later one.
  std::vector<FieldLayout> fields(kSectorWords);
  const auto label = [&](SectorField field, const std::string& prefix) {
    for (std::size_t word = field.offset / kWordSize; word * kWordSize < field.end(); ++word) {
      fields[word] = {
          fmt::format("{}{} word {}", prefix, field.name, word - field.offset / kWordSize)};
    }
  };
  for (const SectorField field : {kChecksum, kBucket, kLink}) {
    label(field, "");
  }
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    for (const SectorField field : {kName, kCountry, kAltitude}) {
      label(field.in_slot(slot), fmt::format("record {} ", slot));
    }
  }
  return fields;
}

}  // namespace cutpoint::direct_file
