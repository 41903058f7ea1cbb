#include "cutpoint/report/folded_output.hpp"

#include <algorithm>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/cause.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kLargestGroup = 4;
constexpr std::size_t kMostOutputLines = 100;

/// How many times the `group` lines from `first` on come in a row.
std::size_t count_repeats(const std::vector<std::string>& lines, std::size_t first,
                          std::size_t group) {
  std::size_t end = first + group;
  while (end < lines.size() && lines[end] == lines[end - group]) {
    ++end;
  }
  return (std::min(end, lines.size()) - first) / group;
}

}  // namespace

std::vector<std::string> fold_output(std::string_view output) {
  constexpr std::size_t kFewestSame = 3;
  constexpr std::size_t kFewestAlike = 4;
  std::vector<std::string> lines;
  std::vector<std::string> masked;
  while (!output.empty()) {
    lines.emplace_back(output.substr(0, output.find('\n')));
    masked.push_back(mask_numbers(lines.back()));
    output.remove_prefix(std::min(output.size(), lines.back().size() + 1));
  }
  std::vector<std::string> folded;
  const auto keep = [&](std::size_t first, std::size_t count) {
    const auto begin = lines.begin() + static_cast<std::ptrdiff_t>(first);
    folded.insert(folded.end(), begin, begin + static_cast<std::ptrdiff_t>(count));
  };
  for (std::size_t first = 0, taken = 0; first < lines.size(); first += taken) {
    taken = 0;
    for (std::size_t group = 1; group <= kLargestGroup && taken == 0; ++group) {
      const std::size_t same = count_repeats(lines, first, group);
      const std::size_t alike = count_repeats(masked, first, group);
      const std::string which = group == 1 ? "that line" : "those " + counted(group, "line");
      if (same >= kFewestSame && same == alike) {
        keep(first, group);
        folded.push_back("(" + which + " " + counted(same - 1, "more time") + ")");
        taken = same * group;
      } else if (alike >= kFewestAlike) {
        keep(first, group);
        folded.push_back("(" + which + " " + counted(alike - 2, "more time") +
                         ", with other numbers)");
        keep(first + (alike - 1) * group, group);
        taken = alike * group;
      }
    }
    if (taken == 0) {
      keep(first, taken = 1);
    }
  }
  if (const std::size_t size = folded.size(); size > kMostOutputLines) {
    folded.erase(folded.begin(), folded.end() - kMostOutputLines);
    folded.insert(folded.begin(), "(" + counted(size - kMostOutputLines, "earlier line") + ")");
  }
  return folded;
}

}  // namespace cutpoint
