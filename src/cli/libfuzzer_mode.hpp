#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace cutpoint::cli {

/// Whether this is a -fuzz program, and `first`, which is no command, starts a command line of
/// libFuzzer's: a flag with one dash, or a path.
bool is_for_libfuzzer(const std::string& first);

/// Hands the arguments to libFuzzer, with the harness's specs as its one target. A failure aborts.
ExitCode run_as_libfuzzer(std::vector<std::string> arguments);

}  // namespace cutpoint::cli
