#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace cutpoint {

/// Counts that a subject or a model got somewhere worth knowing, such as "leaf-split". Results list
/// the counts, and a spec's `search.must_reach` can demand them. `label` is a string literal.
void reach(const char* label, std::uint64_t times = 1);

/// The engine's own label for a `check` or `contents` that wrote to the device.
inline constexpr const char* kWroteWhileRead = "wrote-while-read";

using ReachCounts = std::map<std::string, std::uint64_t>;

void add_counts(ReachCounts& total, const ReachCounts& more);

/// One bit for each label that was reached since the last call. Labels may share a bit.
std::uint64_t take_label_bits();

/// What this process has counted since the last call.
ReachCounts take_reached();

}  // namespace cutpoint
