#pragma once

#include "cutpoint/judge/result.hpp"

namespace cutpoint::cli {

/// As `replay`. But a real program need not make the same calls twice, so where its saved case does
/// not show the saved cause, the faults of its script are searched for that cause.
Result replay_saved(const Reproducer& reproducer);

}  // namespace cutpoint::cli
