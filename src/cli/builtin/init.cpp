#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "cli/command.hpp"
#include "cli/project_templates.hpp"
#include "cutpoint/api/settings.hpp"
#include "cutpoint/base/files.hpp"
#include "cutpoint/base/input_error.hpp"
#include "cutpoint/report/text_report.hpp"

namespace cutpoint::cli {
namespace {

void require_one_of(const char* flag, const std::string& given,
                    std::initializer_list<std::string_view> names) {
  if (std::find(names.begin(), names.end(), given) == names.end()) {
    throw InputError(
        fmt::format("{}: unknown value \"{}\"; {}", flag, given, suggest(given, names)));
  }
}

class Init final : public Command {
 public:
  Usage usage() override {
    return {"init",
            "Write a small working project, to put your own store in",
            "my-store --language c --storage flash",
            {{"DIR", "Where to write it; no file that is there is replaced", &folder_, true},
             {"--language", "c or c++ (c)", &language_},
             {"--storage", "flash or disk (flash)", &storage_}}};
  }

  ExitCode run() override {
    require_one_of("--language", language_, {"c", "c++"});
    require_one_of("--storage", storage_, {"flash", "disk"});
    if (folder_.empty()) {
      throw InputError("DIR: name a folder");
    }
    const std::map<std::string, std::string_view> files = files_to_write();
    for (const auto& file : files) {
      std::error_code ignored;
      if (std::filesystem::exists(std::filesystem::symlink_status(file.first, ignored))) {
        throw InputError(fmt::format("{} is there already, so nothing was written", file.first));
      }
    }
    for (const auto& file : files) {
      write_file_atomically(file.first, file.second);
      fmt::print("{}\n", file.first);
    }
    fmt::print(
        "\nTo build it and check its store:\n  cd {}\n"
        "  cmake -B build && cmake --build build\n  build/my-store check specs\n",
        shell_word(folder_.starts_with('-') ? "./" + folder_ : folder_));
    return ExitCode::expected;
  }

 private:
  /// A project is four folders of docs/examples/init, laid over one another.
  std::map<std::string, std::string_view> files_to_write() const {
    const std::string language = language_ == "c" ? "c" : "cpp";
    std::map<std::string, std::string_view> files;
    for (const std::string& layer :
         {std::string("all/"), language + '/', storage_ + '/', language + '-' + storage_ + '/'}) {
      for (const ProjectTemplate& file : project_templates()) {
        if (file.path.starts_with(layer)) {
          files[std::filesystem::path(folder_) / file.path.substr(layer.size())] = file.text;
        }
      }
    }
    return files;
  }

  std::string folder_;
  std::string language_ = "c";
  std::string storage_ = "flash";
};

[[maybe_unused]] const bool kInitRegistered = register_command<Init>();

}  // namespace
}  // namespace cutpoint::cli
