#include "cutpoint/report/markup.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace cutpoint {
namespace {

/// The length of the character that starts the text, or 0 unless it is well formed, is no control
/// character, and is allowed in XML.
std::size_t length_of_first(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) {
    return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  }
  if (length == 1 || length > 4 || length > text.size()) {
    return 0;
  }
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    const auto bits = static_cast<unsigned char>(byte);
    if ((bits & 0xC0U) != 0x80) {
      return 0;
    }
    code = code << 6U | (bits & 0x3FU);
  }
  constexpr std::array<char32_t, 3> kLeast{0xA0, 0x800, 0x10000};
  const bool barred = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code >= kLeast.at(length - 2) && code <= 0x10FFFF && !barred ? length : 0;
}

std::string escape(std::string_view text, bool keep_lines) {
  constexpr std::string_view kSpecial = "&<>\"'";
  constexpr std::array kEntities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string out;
  while (!text.empty()) {
    const std::size_t length = keep_lines && text[0] == '\n' ? 1 : length_of_first(text);
    if (length == 0) {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (const std::size_t special = kSpecial.find(text[0]); special < kSpecial.size()) {
      out += kEntities.at(special);
    } else {
      out += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

}  // namespace

std::string escape(std::string_view text) { return escape(text, false); }

std::string escape_lines(std::string_view text) { return escape(text, true); }

}  // namespace cutpoint
