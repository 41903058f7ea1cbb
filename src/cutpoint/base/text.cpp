#include "cutpoint/base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/hash.hpp"

namespace cutpoint {

std::string describe_bytes(ByteView bytes) {
  constexpr std::size_t kShownWhole = 8;
  const bool whole = bytes.size() <= kShownWhole;
  std::string hex;
  for (const std::uint8_t byte : whole ? bytes : bytes.first(kShownWhole / 2)) {
    hex += fmt::format("{:02x}", byte);
  }
  return whole ? "<" + hex + ">"
               : fmt::format("<{}.. {} bytes #{:04x}>", hex, bytes.size(),
                             hash_bytes(bytes) & 0xFFFFU);
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (code < 0x20 || code == 0x7F) {
      result += fmt::format("\\x{:02x}", code);
    } else {
      result += letter;
    }
  }
  return result;
}

std::string_view trimmed(std::string_view text, std::string_view padding) {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

}  // namespace cutpoint
