#include "gtest/outcomes.hpp"

#include <filesystem>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/gtest.hpp"
#include "cutpoint/report/text_report.hpp"
#include "cutpoint/search/check.hpp"

namespace cutpoint {

/// From a file that cutpoint_add_harness generates, and so null in other programs.
[[gnu::weak]] const char* harness_program();

namespace {

testing::AssertionResult all_hold(std::vector<Spec> specs) {
  std::string reports;
  for (Spec& spec : specs) {
    spec.expect = {};
    reports += gtest::is_as_expected(gtest::check_and_save(spec)).message();
  }
  return reports.empty() ? testing::AssertionSuccess() : testing::AssertionFailure() << reports;
}

}  // namespace

Result gtest::check_and_save(const Spec& spec) {
  Result result = check(spec);
  if (result.failure && !result.expected) {
    result.reproducer_path =
        save_reproducer(reproducer_of(result), std::filesystem::absolute("cutpoint-out"));
  }
  return result;
}

testing::AssertionResult gtest::is_as_expected(const Result& result) {
  if (result.expected) {
    return testing::AssertionSuccess();
  }
  const FailureReport report =
      result.failure ? report_failure(result.rig, result.failure->scenario) : FailureReport();
  const char* program = harness_program != nullptr ? harness_program() : "cutpoint";
  return testing::AssertionFailure() << '\n'
                                     << format_result(result, &report, {.program = program});
}

testing::AssertionResult spec_holds(const std::string& json) {
  const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info();
  return all_hold(read_specs(parse_json(json), test != nullptr ? test->name() : "spec"));
}

testing::AssertionResult spec_file_holds(const std::string& path) {
  return all_hold(load_specs(path));
}

}  // namespace cutpoint
