#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace cutpoint {

/// Counts that a subject or a model got somewhere worth knowing, such as "leaf-split". Results list
/// the counts, and a spec's `search.must_reach` can demand them. `label` is a string literal.
void reach(const char* label, std::uint64_t times = 1);

using ReachCounts = std::map<std::string, std::uint64_t>;

/// What this process has counted since the last call.
ReachCounts take_reached();

}  // namespace cutpoint
