#pragma once

#include <span>
#include <string>
#include <vector>

#include "cutpoint/api/subject_factory.hpp"

/// How `cutpoint shell` gets commands for one type of subject:
///
///     const bool kRegistered = register_shell_command(
///         {"my-store", "dump", "SECTOR", "prints a sector", &dump});
namespace cutpoint {

/// What such a command may use of the shell.
class ShellContext {
 public:
  virtual ~ShellContext() = default;

  /// The subject's `type` and settings, as the user gave them.
  virtual const Value& subject() const = 0;

  /// If the command writes here, the subject is started anew afterwards. The model cannot follow
  /// such writes, so from then on nothing is compared with it and the session cannot be saved.
  virtual Device& device() = 0;

  /// Prints a line. Control characters are escaped.
  virtual void print(std::string_view line) = 0;
};

struct ShellCommand {
  std::string subject_type;
  std::string name;
  /// Such as "SECTOR [COUNT]". The shell demands a word for each, except those in brackets.
  std::string arguments;
  std::string help;
  /// Throws InputError for a mistake. Whatever a command wrote before it threw is undone.
  void (*run)(ShellContext& shell, std::span<const std::string> arguments);
};

inline std::vector<ShellCommand>& shell_commands() {
  static std::vector<ShellCommand> all;
  return all;
}

/// Returns true, so that it can initialize a static.
inline bool register_shell_command(ShellCommand command) {
  shell_commands().push_back(std::move(command));
  return true;
}

}  // namespace cutpoint
