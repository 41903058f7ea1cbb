#include <fmt/core.h>

#include "cutpoint/report/markup.hpp"
#include "cutpoint/report/run_report.hpp"
#include "cutpoint/report/text_report.hpp"

namespace cutpoint {
namespace {

std::string test_case(std::string_view group, std::string_view name, std::string_view body) {
  return fmt::format(
      "    <testcase classname=\"cutpoint.{}\" name=\"{}\">\n      {}\n    </testcase>\n", group,
      escape(name), body);
}

std::string problem(std::string_view tag, std::string_view type, std::string_view message,
                    std::string_view text) {
  return fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)", tag, escape(type),
                     escape(message), escape_lines(text));
}

std::string outcome(const RunReport& report, const RunReport::Entry& entry) {
  const Result& result = entry.result;
  const std::string text = format_result_with(result, entry.stories(), {.program = report.program});
  std::string output = "<system-out>" + escape_lines(text) + "</system-out>";
  switch (report.standing(result)) {
    case ResultStatus::error:
      return problem("error", "nothing-shown", result.error, text);
    case ResultStatus::incomplete:
      return fmt::format("<skipped message=\"incomplete: {}\"/>\n      {}",
                         result.expected ? "one shard only" : "the search was cut short", output);
    case ResultStatus::unexpected:
      return result.failure
                 ? problem("failure", signature_of(result.rig.property, result.failure->violation),
                           result.failure->violation.message, text)
                 : problem("failure", "expected-to-fail", "it holds, but was expected to fail",
                           text);
    case ResultStatus::expected:
      break;
  }
  return output;
}

}  // namespace

std::string format_junit(const RunReport& report) {
  std::string cases;
  for (const std::string& error : report.errors) {
    // Such a message starts with the file.
    cases += test_case("input", error.substr(0, error.find(": ")),
                       problem("error", "bad-input", error, error));
  }
  // A CI service shows one of the cases that share a class and a name.
  std::map<std::pair<Property, std::string>, std::size_t> uses;
  for (const RunReport::Entry& entry : report.entries) {
    ++uses[{entry.result.rig.property, entry.result.name}];
  }
  std::map<std::string, std::size_t> uses_with_path;
  for (const RunReport::Entry& entry : report.entries) {
    const Result& result = entry.result;
    std::string name = result.name;
    if (uses[{result.rig.property, name}] > 1) {
      name += result.source_path.empty() ? "" : " (" + result.source_path + ")";
      const std::size_t use = ++uses_with_path[name];
      name += use > 1 ? fmt::format(" #{}", use) : "";
    }
    cases += test_case(name_of(result.rig.property), name, outcome(report, entry));
  }
  const std::string totals = fmt::format(
      R"(name="cutpoint" tests="{}" failures="{}" errors="{}" skipped="{}")",
      report.entries.size() + report.errors.size(), report.count(ResultStatus::unexpected),
      report.count(ResultStatus::error), report.count(ResultStatus::incomplete));
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites {0}>\n  <testsuite {0}>\n{1}  </testsuite>\n</testsuites>\n",
      totals, cases);
}

}  // namespace cutpoint
