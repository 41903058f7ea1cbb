#include "cli/spec_runner.hpp"
#include "cutpoint/formats/json.hpp"

namespace cutpoint::cli {
namespace {

class CheckCommand final : public Command {
 public:
  Usage usage() override {
    Usage usage{"check",
                "Check specs, or folders of them",
                "properties/claims --time 90s",
                {{"PATH", "Specs, and folders to search for them", &paths_, true}}};
    runner_.add_options(usage.options);
    return usage;
  }

  ExitCode run() override {
    if (runner_.start()) {
      for_each_file(paths_, runner_.report(), [this](const std::string& path) {
        read_json_file(path, [&](const Value& file) { runner_.add(path, file); });
      });
    }
    return runner_.finish();
  }

 private:
  std::vector<std::string> paths_;
  SpecRunner runner_;
};

[[maybe_unused]] const bool kCheckRegistered = register_command<CheckCommand>();

}  // namespace
}  // namespace cutpoint::cli
