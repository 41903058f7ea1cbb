#pragma once

#include "cutpoint/report/text_report.hpp"

/// The pieces that text reports are made of.
namespace cutpoint {

enum class Colour : std::uint8_t { red = 31, green = 32, yellow = 33 };

std::string paint(std::string_view text, Colour colour, const TextStyle& style);

/// A line of a result. The text is made printable, and cut if it is very long.
std::string labelled(std::string_view label, std::string_view text);
/// Only the first has the label.
std::string labelled(std::string_view label, const std::vector<std::string>& lines);

/// The innermost frames, a line each.
std::vector<std::string> describe_stack(const CallStack& resolved);

/// Such as "tear, kills".
template <class Enum>
std::string list_names(const std::vector<Enum>& values) {
  std::string text;
  for (const Enum value : values) {
    text.append(text.empty() ? "" : ", ").append(name_of(value));
  }
  return text;
}

}  // namespace cutpoint
