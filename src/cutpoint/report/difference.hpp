#pragma once

#include "cutpoint/judge/case.hpp"
#include "cutpoint/judge/violation.hpp"

namespace cutpoint {

/// How the contents that were found differ from the nearest allowed state, a phrase to a line, as
/// in "key 3 is missing; it should be <61>". Empty if the violation has no contents.
std::vector<std::string> describe_difference(const Violation& violation);
/// The same, but nothing for a real program, unless what was found is text that it printed.
std::vector<std::string> describe_difference(const TestConfig& config, const Violation& violation);

/// Whether the allowed and found contents are short enough to read in full.
bool has_short_contents(const Violation& violation);

}  // namespace cutpoint
