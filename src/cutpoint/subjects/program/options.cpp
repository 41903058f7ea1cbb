#include "cutpoint/subjects/program/options.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <cctype>

#include "cutpoint/api/permission.hpp"

namespace cutpoint::program {
namespace {

constexpr Range kNumbers{-(std::int64_t{1} << 53U), std::int64_t{1} << 53U};

void refuse_zero_bytes(const Settings& settings, std::string_view key, const std::string& text) {
  if (text.find('\0') != std::string::npos) {
    settings.reject(key, "a zero byte cannot be passed to a program");
  }
}

/// A text is for the shell. A list is a program and its arguments.
CommandLine read_command(Settings& settings, std::string_view key, std::string_view help = {}) {
  CommandLine command;
  if (const Value* given = settings.find(key);
      given != nullptr && given->type() == Value::Type::list) {
    command = settings.texts(key);
  } else if (const std::string text = settings.text(key, "", help); !text.empty()) {
    command = {"/bin/sh", "-c", text};
  }
  for (const std::string& word : command) {
    refuse_zero_bytes(settings, key, word);
  }
  return command;
}

bool is_variable_name(std::string_view name) {
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
         std::all_of(name.begin(), name.end(), [](unsigned char letter) {
           return std::isalnum(letter) != 0 || letter == '_';
         });
}

Parameter read_parameter(Settings& given) {
  given.require("name");
  std::string name = given.text("name", "");
  if (!is_variable_name(name) || name == "op" || name == "crash" || name == "damage") {
    given.reject("name",
                 "it names an environment variable, so use letters, digits and _; and not \"op\", "
                 "\"crash\" or \"damage\", which mean something else in a script");
  }
  if (given.flag("key", false)) {
    return Parameter::key(std::move(name));
  }
  if (given.find("values") != nullptr) {
    std::vector<std::string> values = given.texts("values");
    if (values.empty()) {
      given.reject("values", "list at least one");
    }
    for (const std::string& value : values) {
      refuse_zero_bytes(given, "values", value);
    }
    return Parameter::choice(std::move(name), std::move(values));
  }
  if (given.find("max") == nullptr) {
    given.reject("", R"(give "key": true, or "values", or a range with "max")");
  }
  const auto min = given.integer<std::int64_t>("min", 0, kNumbers);
  const auto max = given.integer<std::int64_t>("max", 0, kNumbers);
  return Parameter::number(std::move(name), min, max, given.integers("tried", {}, kNumbers));
}

void read_operation(Settings& given, bool durable, ProgramOptions& options) {
  given.require("name");
  given.require("run");
  OperationType type{given.text("name", "")};
  for (const OperationType& other : options.vocabulary) {
    if (strcasecmp(other.name.c_str(), type.name.c_str()) == 0) {
      given.reject("name", "another operation has this name");
    }
  }
  options.operations.push_back(read_command(given, "run"));
  if (type.name.empty() || options.operations.back().empty()) {
    given.reject(type.name.empty() ? "name" : "run", "it is empty");
  }
  given.children("parameters", [&](Settings& parameter) {
    Parameter next = read_parameter(parameter);
    for (const Parameter& other : type.parameters) {
      if (other.name == next.name) {
        parameter.reject("name", "another parameter has this name");
      }
    }
    type.parameters.push_back(std::move(next));
  });
  type.weight = given.integer("weight", 1U, {1, 1000});
  type.syncs = given.flag("durable", durable);
  options.vocabulary.push_back(std::move(type));
}

}  // namespace

ProgramOptions read_program_options(Settings& settings) {
  ProgramOptions options;
  options.directory = settings.text("dir", "", "the starting contents, which are copied");
  refuse_zero_bytes(settings, "dir", options.directory);
  options.setup = read_command(settings, "setup", "a command that prepares the directory");
  const bool durable = settings.flag("durable", false, "an acknowledged operation must survive");
  settings.children(
      "operations", [&](Settings& operation) { read_operation(operation, durable, options); },
      "each with a `name`, the command to `run`, and any `parameters`");
  options.recover = read_command(settings, "recover", "a command that runs after a crash");
  options.check = read_command(settings, "check", "a command that exits with 0 if all is well");
  options.show = read_command(settings, "show", "a command that prints the contents");
  const double seconds =
      settings.real("timeout", 60, {0, 86'400}, "seconds that a command may take");
  options.timeout = std::chrono::milliseconds(static_cast<std::int64_t>(seconds * 1000));
  if (options.timeout.count() == 0) {
    settings.reject("timeout", "it must be at least a millisecond");
  }
  if (options.has_commands() && !commands_allowed()) {
    settings.reject("",
                    "this file has commands in it, which would run as you, with no sandbox. "
                    "Read them, then pass --allow-commands");
  }
  if (options.operations.empty()) {
    if (options.has_commands() || !options.directory.empty()) {
      settings.reject("operations", "list at least one");
    }
    options.vocabulary.push_back({"none"});  // so that `cutpoint list` can describe the subject
  }
  return options;
}

std::vector<std::string> variables_of(const Vocabulary& vocabulary, const Call& call) {
  std::vector<std::string> variables;
  for (const Parameter& parameter : vocabulary.at(call.type).parameters) {
    const std::int64_t value = call.arguments.at(variables.size());
    variables.push_back(fmt::format("{}={}", parameter.name,
                                    parameter.labels.empty()
                                        ? std::to_string(value)
                                        : parameter.labels.at(static_cast<std::size_t>(value))));
  }
  return variables;
}

}  // namespace cutpoint::program
