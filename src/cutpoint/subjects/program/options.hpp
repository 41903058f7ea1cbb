#pragma once

#include <chrono>

#include "cutpoint/api/operation.hpp"
#include "cutpoint/api/settings.hpp"

/// The subject `program`: real commands, traced in a scratch directory.
namespace cutpoint::program {

/// A program and its arguments. Empty for none.
using CommandLine = std::vector<std::string>;

struct ProgramOptions {
  std::string directory{};  ///< the starting contents; empty for none
  CommandLine setup{};
  Vocabulary vocabulary{};
  std::vector<CommandLine> operations{};  ///< for each row of the vocabulary
  CommandLine recover{};
  CommandLine check{};
  CommandLine show{};
  std::chrono::milliseconds timeout{};

  bool has_commands() const {
    return !setup.empty() || !operations.empty() || !recover.empty() || !check.empty() ||
           !show.empty();
  }
};

/// Refuses commands unless they are allowed, and runs none.
ProgramOptions read_program_options(Settings& settings);

/// The arguments of a call, each as "name=value".
std::vector<std::string> variables_of(const Vocabulary& vocabulary, const Call& call);

}  // namespace cutpoint::program
