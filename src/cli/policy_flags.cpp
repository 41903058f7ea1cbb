#include "cli/policy_flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/terminal.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/search/known.hpp"

namespace cutpoint::cli {
namespace {

bool holds_no_json_files(const std::string& folder) {
  std::error_code error;
  const std::filesystem::recursive_directory_iterator entries(folder, error);
  return !error && std::none_of(begin(entries), end(entries), [](const auto& entry) {
    return entry.path().extension() == ".json";
  });
}

}  // namespace

void PolicyFlags::add_options(std::vector<Option>& options) {
  options.push_back({"--keep-going",
                     "Search on after a failure, and give one reproducer for each cause",
                     &keep_going_});
  options.push_back(
      {"--known", "A reproducer, or a folder of them, whose causes the search goes past", &known_});
}

FailurePolicy PolicyFlags::read() const {
  FailurePolicy policy{keep_going_};
  for (const std::string& given : known_) {
    // Once the last known bug is fixed, the same command must still work.
    if (holds_no_json_files(given)) {
      continue;
    }
    for (const std::string& path : find_json_files(given)) {
      const std::string remark = read_json_file(path, [&](const Value& file) {
        if (!is_reproducer(file)) {
          throw InputError("--known takes reproducers, and this is not one");
        }
        return add_known(policy, read_reproducer(file, stem_of(path)), path);
      });
      if (!remark.empty()) {
        print_error(fmt::format("note: {}: {}", path, remark));
      }
    }
  }
  return policy;
}

}  // namespace cutpoint::cli
