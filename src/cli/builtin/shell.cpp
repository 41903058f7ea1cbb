#include <editline/readline.h>
#include <fmt/core.h>
#include <unistd.h>

#include <clocale>
#include <filesystem>
#include <iostream>

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "cutpoint/formats/case_format.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "papers/shell/interpreter.hpp"

namespace cutpoint::cli {
namespace {

/// To leave out such a fault would show another case than the file's.
bool has_steps_for(const Scenario& scenario) {
  return !scenario.in_format && scenario.failed_calls.empty() && scenario.corruptions.empty() &&
         (scenario.crashes.empty() || scenario.damage.empty()) &&
         std::ranges::none_of(scenario.crashes,
                              [](const Crash& crash) { return crash.kill || crash.garbage != 0; });
}

/// A spec's fixed operations become its steps, and of a matrix the first combination is taken.
Case case_in(const Value& file) {
  if (is_reproducer(file)) {
    Case the_case = read_reproducer(file, "").the_case;
    if (!has_steps_for(the_case.scenario)) {
      throw InputError(
          "the shell has no steps for kills, garbage, cuts in format, failed calls, corruptions, "
          "or a crash with damage; `replay -v` shows this case");
    }
    return the_case;
  }
  const Spec spec = read_specs(file, "").at(0);
  return {spec.rig, {spec.fixed_calls()}};
}

Case open(const std::string& source) {
  const std::vector<std::string_view> types = subject_names();
  if (std::find(types.begin(), types.end(), source) != types.end()) {
    const Value file = Value::object().set("subject", Value::object().set("type", source));
    Settings settings(file, "");
    return {read_subject_and_storage(settings), {}};
  }
  if (std::error_code ignored; source.find_first_of("./") == std::string::npos &&
                               !std::filesystem::exists(source, ignored)) {
    throw InputError(
        fmt::format("\"{}\" is neither a file nor a subject; {}", source, suggest(source, types)));
  }
  return read_json_file(source, case_in);
}

std::optional<std::string> read_edited_line(const std::string& prompt) {
  const std::unique_ptr<char, decltype(&std::free)> line(readline(prompt.c_str()), &std::free);
  if (line == nullptr) {
    fmt::print("\n");
    return std::nullopt;
  }
  if (*line != '\0') {
    add_history(line.get());
  }
  return line.get();
}

std::optional<std::string> read_piped_line() {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::string line;
  if (!std::getline(std::cin, line)) {
    return std::nullopt;
  }
  return line.substr(line.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

/// What was wrong with the line, if anything.
std::optional<std::string> mistake_in(shell::Interpreter& interpreter, const std::string& line) {
  try {
    interpreter.execute(line);
    return std::nullopt;
  } catch (const InputError& error) {
    return error.what();
  } catch (const RecoveryError& error) {
    return error.what();
  }
}

class Shell final : public Command {
 public:
  Usage usage() override {
    return {"shell",
            "Update, damage, crash and repair a subject by hand, or step through a reproducer",
            "compound",
            {{"SOURCE", "A subject's type, a spec or a reproducer (default: list)", &source_}}};
  }

  ExitCode run() override {
    const Case opened = open(source_);
    shell::Interpreter interpreter(opened.rig, shell::commands_for(opened));
    const bool at_terminal = isatty(STDIN_FILENO) != 0;
    if (at_terminal) {
      std::setlocale(LC_CTYPE, "");  // or the line editor drops accented letters
      fmt::print("`help` lists the commands.\n");
    }
    ExitCode code = ExitCode::expected;
    for (std::uint64_t number = 1; !interpreter.has_quit(); ++number) {
      const std::optional<std::string> line =
          at_terminal ? read_edited_line(interpreter.prompt()) : read_piped_line();
      if (!line) {
        break;
      }
      const std::optional<std::string> mistake = mistake_in(interpreter, *line);
      std::fflush(stdout);
      if (mistake) {
        print_error(at_terminal ? *mistake : fmt::format("line {}: {}", number, *mistake));
        code = at_terminal ? code : ExitCode::bad_input;
      }
    }
    return code;
  }

 private:
  std::string source_ = "list";
};

[[maybe_unused]] const bool kShellRegistered = register_command<Shell>();

}  // namespace
}  // namespace cutpoint::cli
