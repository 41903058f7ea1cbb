#include <fmt/core.h>

#include <filesystem>

#include "cutpoint/base/text.hpp"
#include "cutpoint/report/run_report.hpp"
#include "cutpoint/report/text_lines.hpp"

namespace cutpoint {
namespace {

struct FolderSum {
  std::size_t holding = 0;
  std::size_t sampled = 0;
  std::size_t failing = 0;
  std::size_t known = 0;
  std::uint64_t states = 0;
  std::optional<std::vector<Exercise>> not_tried{};  ///< by any search of crashes that holds

  void add(const Result& result) {
    const std::vector<FoundFailure>& failures = result.failures;
    const bool has_known = std::any_of(failures.begin(), failures.end(),
                                       [](const FoundFailure& found) { return found.known; });
    ++(result.verdict == Verdict::holds ? holding : has_known ? known : failing);
    sampled += result.verdict == Verdict::holds && !result.exhaustive ? 1U : 0U;
    states += result.tally.states;
    if (result.verdict == Verdict::holds && result.rig.property == Property::crash_recovery &&
        result.searched) {
      not_tried = not_tried.value_or(result.not_tried);
      std::erase_if(*not_tried, [&](Exercise fault) {
        return std::count(result.not_tried.begin(), result.not_tried.end(), fault) == 0;
      });
    }
  }

  std::string describe() const {
    std::string text;
    const auto add_part = [&](std::size_t count, std::string_view verb, std::string_view rest) {
      if (count > 0) {
        text += fmt::format("{}{} {}{}{}", text.empty() ? "" : ", ", count, verb,
                            count == 1 ? "s" : "", rest);
      }
    };
    add_part(holding, "hold", sampled > 0 ? fmt::format(" ({} not exhaustive)", sampled) : "");
    add_part(failing, "fail", " as expected");
    add_part(known, "fail", " with known causes");
    return text + (states > 0 ? "; " + counted(states, "state") : "") +
           (not_tried && !not_tried->empty() ? "; not tried: " + list_names(*not_tried) : "");
  }
};

}  // namespace

std::string format_expected_by_folder(const RunReport& report) {
  std::map<std::string, FolderSum> sums;
  std::size_t width = 1;
  for (const RunReport::Entry& entry : report.entries) {
    if (status_of(entry.result) == ResultStatus::expected) {
      const std::string folder =
          printable(std::filesystem::path(entry.result.source_path).parent_path().native());
      sums[folder.empty() ? "." : folder].add(entry.result);
      width = std::max(width, folder.size());
    }
  }
  std::string text;
  for (const auto& entry : sums) {
    text += fmt::format("{:<{}}  {}\n", entry.first, width, entry.second.describe());
  }
  return text;
}

}  // namespace cutpoint
