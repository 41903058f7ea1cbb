#pragma once

#include <string>

namespace cutpoint::cli {

/// A hash of this program.
std::string program_identity();
/// A hash of this program and of the shared libraries that it has loaded.
std::string build_identity();

}  // namespace cutpoint::cli
