#include "cutpoint/formats/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <string_view>

#include "cutpoint/api/errors.hpp"

namespace cutpoint {
namespace {

const char* detect_encoding(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  const auto zero = [&](std::size_t at) { return at < bytes.size() && bytes[at] == '\0'; };
  if (zero(0) && zero(1)) {
    return "UTF-32BE";
  }
  if (zero(2) && zero(3)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\xFE\xFF"sv) || zero(0)) {
    return "UTF-16BE";
  }
  return bytes.starts_with("\xFF\xFE"sv) || zero(1) ? "UTF-16LE" : "UTF-8";
}

}  // namespace

std::string decode_text(std::string bytes) {
  const char* encoding = detect_encoding(bytes);
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
  }
  std::string text(bytes.size() + bytes.size() / 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);

  const std::size_t zero = text.find('\0');
  if (in_left > 0 || zero != std::string::npos) {
    text.resize(std::min(zero, text.size()));
    throw InputError(fmt::format("line {}: this is not valid {} text; save the file as UTF-8",
                                 std::count(text.begin(), text.end(), '\n') + 1, encoding));
  }
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  if (text.starts_with(kMark)) {
    text.erase(0, kMark.size());
  }
  return text;
}

}  // namespace cutpoint
