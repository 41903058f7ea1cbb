// The main of a harness's test program: each reproducer, and each combination of a spec's matrix,
// becomes a GoogleTest case.

#include <algorithm>
#include <filesystem>
#include <set>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/matrix.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/search/check.hpp"
#include "gtest/outcomes.hpp"

namespace cutpoint {

/// From a file that cutpoint_add_harness generates. It ends with null.
const char* const* harness_spec_paths();

namespace gtest {
namespace {

class FileTest final : public testing::Test {
 public:
  FileTest(std::string path, std::size_t combination)
      : path_(std::move(path)), combination_(combination) {}

  void TestBody() override {
    read_json_file(path_, [&](const Value& file) {
      Result result = is_reproducer(file)
                          ? replay(read_reproducer(file, stem_of(path_)))
                          : check_and_save(read_specs(file, stem_of(path_)).at(combination_));
      if (is_reproducer(file)) {
        result.reproducer_path = path_;
      }
      if (const testing::AssertionResult outcome = is_as_expected(result); !outcome) {
        ADD_FAILURE() << outcome.message();
      }
    });
  }

 private:
  std::string path_;
  std::size_t combination_;
};

std::string as_identifier(std::string_view text) {
  std::string name = safe_file_name(text);
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

/// "pointers=[1,-1] storage=main" becomes "/pointers_1_m1_storage_main".
std::string suffix_of(const std::string& label) {
  constexpr std::size_t kLongest = 100;
  const auto is_plain = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; };
  std::string suffix;
  for (std::size_t i = 0; i < label.size() && suffix.size() < kLongest; ++i) {
    if (is_plain(label[i])) {
      if (i == 0 || !is_plain(label[i - 1])) {
        suffix += suffix.empty() ? '/' : '_';
        suffix += i > 1 && label[i - 1] == '-' && !is_plain(label[i - 2]) ? "m" : "";
      }
      suffix += label[i];
    }
  }
  return suffix;
}

/// One for each test of the file.
std::vector<std::string> suffixes_of(const std::string& path) {
  std::vector<std::string> suffixes;
  try {
    for (const Combination& combination : read_json_file(path, expand_matrix)) {
      std::string suffix = suffix_of(combination.label());
      while (std::find(suffixes.begin(), suffixes.end(), suffix) != suffixes.end()) {
        suffix += '_';
      }
      suffixes.push_back(suffix);
    }
  } catch (const InputError&) {
    return {""};  // its one test fails with this error
  }
  return suffixes;
}

/// CTest starts the program once for each test, which then need not read every other file.
bool names_another_test(const std::string& filter, const std::string& name) {
  return !filter.empty() && filter.find_first_of("*?:-") == std::string::npos &&
         !filter.starts_with(name);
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
    const auto full_name = [&] { return std::string(suite).append(".").append(name); };
    while (!taken.insert(full_name()).second) {
      name += '_';
    }
    if (names_another_test(testing::GTEST_FLAG(filter), full_name())) {
      continue;
    }
    const std::vector<std::string> suffixes = suffixes_of(path);
    for (std::size_t i = 0; i < suffixes.size(); ++i) {
      testing::RegisterTest(suite.c_str(), (name + suffixes[i]).c_str(), nullptr, nullptr,
                            path.c_str(), 1,
                            [path, i]() -> testing::Test* { return new FileTest(path, i); });
    }
  }
}

/// A pattern that names a file's test also names its combinations, so that it never runs nothing.
std::string with_combinations(const std::string& filter) {
  std::string widened;
  for (std::size_t start = 0; start <= filter.size();) {
    const std::size_t end = std::min(filter.find_first_of(":-", start), filter.size());
    const std::string pattern = filter.substr(start, end - start);
    widened += pattern;
    if (!pattern.empty() && !pattern.ends_with('*')) {
      widened.append(":").append(pattern).append("/*");
    }
    widened += filter.substr(end, 1);
    start = end + 1;
  }
  return widened;
}

}  // namespace
}  // namespace gtest
}  // namespace cutpoint

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  try {
    std::set<std::string> taken;
    for (const char* const* root = cutpoint::harness_spec_paths(); *root != nullptr; ++root) {
      cutpoint::gtest::register_files(*root, taken);
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
  testing::GTEST_FLAG(filter) = cutpoint::gtest::with_combinations(testing::GTEST_FLAG(filter));
  return RUN_ALL_TESTS();
}
