#pragma once

#include <concepts>
#include <string>
#include <type_traits>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint {

/// Short byte strings in hex; long ones by their size, start and hash.
std::string describe_bytes(ByteView bytes);

/// Text with its control characters escaped, so that it stays one harmless line at a terminal.
std::string printable(std::string_view text);

/// Without the characters of `padding` at either end.
std::string_view trimmed(std::string_view text, std::string_view padding = " \t\r");

/// Such as "1 write" or "1,200 writes".
std::string counted(std::uint64_t count, std::string_view noun);

/// Renders a model's state or reply for a report. It knows numbers, strings, bytes, pairs,
/// optionals and containers; any other type needs a `to_text` function beside it.
template <class T>
std::string show(const T& value) {
  if constexpr (std::is_same_v<T, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::is_arithmetic_v<T>) {
    return std::to_string(value);
  } else if constexpr (std::is_same_v<T, std::string>) {
    return '"' + printable(value) + '"';
  } else if constexpr (std::is_same_v<T, Bytes>) {
    return describe_bytes(value);
  } else if constexpr (requires {
                         { to_text(value) } -> std::same_as<std::string>;
                       }) {
    return to_text(value);
  } else if constexpr (std::is_enum_v<T>) {
    return std::to_string(static_cast<std::int64_t>(value));
  } else if constexpr (requires { value.has_value(); }) {
    return value.has_value() ? show(*value) : "none";
  } else if constexpr (requires { value.second; }) {
    return show(value.first) + ": " + show(value.second);
  } else {
    static_assert(
        requires { value.begin(); }, "declare std::string to_text(const T&) beside this type");
    std::string text;
    for (const auto& item : value) {
      text += (text.empty() ? "" : ", ") + show(item);
    }
    return "[" + text + "]";
  }
}

}  // namespace cutpoint
