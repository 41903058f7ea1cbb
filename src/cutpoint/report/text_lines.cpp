#include "cutpoint/report/text_lines.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"

namespace cutpoint {

std::string paint(std::string_view text, Colour colour, const TextStyle& style) {
  return style.colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", static_cast<int>(colour), text)
                      : std::string(text);
}

std::string labelled(std::string_view label, std::string_view text) {
  constexpr std::size_t kLongestLine = 600;
  return fmt::format("  {:<10} {}{}\n", label, printable(text.substr(0, kLongestLine)),
                     text.size() > kLongestLine ? " ..." : "");
}

std::string labelled(std::string_view label, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += labelled(text.empty() ? label : "", line);
  }
  return text;
}

std::vector<std::string> describe_stack(const CallStack& resolved) {
  constexpr std::size_t kMostFrames = 12;
  std::vector<std::string> lines;
  for (const StackFrame& frame : resolved) {
    if (lines.size() == kMostFrames) {
      lines.push_back("and " + counted(resolved.size() - kMostFrames, "more call"));
      break;
    }
    lines.push_back(describe(frame));
  }
  return lines;
}

}  // namespace cutpoint
