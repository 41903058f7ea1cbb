#pragma once

#include "cutpoint/judge/result.hpp"

namespace cutpoint {

/// Makes the cause of the reproducer at `path` known: the one that it records, and the one that it
/// has in this build, if that is plainly the same failure. Returns a remark for the user, or "".
std::string add_known(FailurePolicy& policy, const Reproducer& reproducer, const std::string& path);

/// Marks the known failures of a replay, which are then expected.
void mark_known(Result& result, const FailurePolicy& policy);

}  // namespace cutpoint
