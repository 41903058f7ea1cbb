#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "cli/arguments.hpp"
#include "cli/command.hpp"
#include "cli/libfuzzer_mode.hpp"
#include "cli/terminal.hpp"
#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/permission.hpp"

namespace cutpoint::cli {
namespace {

void add_option(CLI::App& app, const Option& option) {
  std::visit(
      [&](auto* value) {
        using T = std::remove_pointer_t<decltype(value)>;
        if constexpr (std::is_same_v<T, bool>) {
          app.add_flag(option.name, *value, option.help);
        } else {
          CLI::Option* added =
              app.add_option(option.name, *value, option.help)->required(option.required);
          if (option.takes_one_value) {
            added->allow_extra_args(false);
          }
          if constexpr (std::is_same_v<T, std::uint64_t>) {
            // The parser would read -1 as 2^64 - 1, and 010 as 8.
            added->transform(
                [](const std::string& text) { return std::to_string(parse_count(text)); });
          }
        }
      },
      option.value);
}

ExitCode run(int argc, char** argv) {
  CLI::App app("Finds out whether a storage structure survives crashes and damage.", "cutpoint");
  app.set_version_flag("--version", "cutpoint " CUTPOINT_VERSION);
  app.footer(
      "Example:\n  cutpoint check properties/claims\n\nExit codes: 0 every outcome is the expected "
      "one; 1 one is not; 2 bad usage or input;\n3 none is unexpected, but a search was cut "
      "short.");
  std::map<std::string, Command*> by_name;
  for (const std::unique_ptr<Command>& command : commands()) {
    by_name[command->usage().name] = command.get();
  }
  std::vector<std::string_view> names;
  for (const auto& entry : by_name) {
    const Usage usage = entry.second->usage();
    CLI::App* sub = app.add_subcommand(usage.name, usage.summary);
    sub->footer(fmt::format("Example:\n  cutpoint {} {}", usage.name, usage.example));
    for (const Option& option : usage.options) {
      add_option(*sub, option);
    }
    sub->add_flag_callback("--allow-commands", allow_commands,
                           "Let specs and reproducers run the commands that they hold");
    names.emplace_back(entry.first);
  }
  app.require_subcommand(1);
  if (argc == 1) {
    fmt::print(stderr, "{}", app.help());
    return ExitCode::bad_input;
  }
  if (!by_name.contains(argv[1]) && is_for_libfuzzer(argv[1])) {
    return run_as_libfuzzer({argv + 1, argv + argc});
  }
  if (argv[1][0] != '-' && !by_name.contains(argv[1])) {
    throw InputError(fmt::format("unknown command \"{}\"; {}", argv[1], suggest(argv[1], names)));
  }
  if (const auto command = by_name.find(argv[1]); command != by_name.end()) {
    char** dashes = std::find(argv, argv + argc, std::string_view("--"));
    if (auto* words = command->second->usage().after_dashes;
        words != nullptr && dashes != argv + argc) {
      words->assign(dashes + 1, argv + argc);
      argc = static_cast<int>(dashes - argv);
    }
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? ExitCode::expected : ExitCode::bad_input;
  }
  return by_name.at(app.get_subcommands()[0]->get_name())->run();
}

}  // namespace
}  // namespace cutpoint::cli

int main(int argc, char** argv) {
  using cutpoint::cli::ExitCode;
  ExitCode code = ExitCode::bad_input;
  try {
    code = cutpoint::cli::run(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
  } catch (const std::bad_alloc&) {
    cutpoint::cli::print_error("out of memory");
    code = ExitCode::bad_input;
  } catch (const std::exception& error) {
    cutpoint::cli::print_error(error.what());
    code = ExitCode::bad_input;
  }
  return static_cast<int>(code);
}
