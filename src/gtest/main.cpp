// The main of a harness's test program: each spec and reproducer becomes a GoogleTest case.

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/report/text_report.hpp"
#include "cutpoint/search/check.hpp"

namespace cutpoint {

// Defined in a file that cutpoint_add_harness generates.
const char* const* harness_spec_paths();  // ends with null
const char* harness_program();

namespace {

Result check_and_save(const Spec& spec) {
  Result result = check(spec);
  if (result.failure && !result.expected) {
    result.reproducer_path =
        save_reproducer(reproducer_of(result), std::filesystem::absolute("cutpoint-out"));
  }
  return result;
}

void expect_as_expected(const Result& result) {
  if (!result.expected) {
    const FailureReport story =
        result.failure ? report_failure(result.rig, result.failure->scenario) : FailureReport();
    ADD_FAILURE() << format_result(result, &story, {.program = harness_program()});
  }
}

class FileTest final : public testing::Test {
 public:
  explicit FileTest(std::string path) : path_(std::move(path)) {}

  void TestBody() override {
    read_json_file(path_, [&](const Value& file) {
      if (is_reproducer(file)) {
        Result result = replay(read_reproducer(file, stem_of(path_)));
        result.reproducer_path = path_;
        expect_as_expected(result);
        return;
      }
      for (const Spec& spec : read_specs(file, stem_of(path_))) {
        expect_as_expected(check_and_save(spec));
      }
    });
  }

 private:
  std::string path_;
};

std::string as_identifier(std::string_view text) {
  std::string name = safe_file_name(text);
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

/// claims/list/short-lists.json becomes claims.list_short_lists.
void register_files(const std::string& root, std::set<std::string>& taken) {
  const std::filesystem::path folder = std::filesystem::is_directory(root)
                                           ? std::filesystem::canonical(root)
                                           : std::filesystem::path(root).parent_path();
  const std::string suite = as_identifier(folder.filename().native());
  for (const std::string& path : find_json_files(root)) {
    std::string name =
        as_identifier(std::filesystem::relative(path, folder).replace_extension().native());
    while (!taken.insert(std::string(suite).append(".").append(name)).second) {
      name += '_';
    }
    testing::RegisterTest(suite.c_str(), name.c_str(), nullptr, nullptr, path.c_str(), 1,
                          [path]() -> testing::Test* { return new FileTest(path); });
  }
}

}  // namespace
}  // namespace cutpoint

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  try {
    std::set<std::string> taken;
    for (const char* const* root = cutpoint::harness_spec_paths(); *root != nullptr; ++root) {
      cutpoint::register_files(*root, taken);
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
  return RUN_ALL_TESTS();
}
