#pragma once

#include <map>

#include "cutpoint/api/layout.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

/// The words of a few records of a layout at one time, by the offset of each record.
using Snapshot = std::map<std::uint64_t, std::vector<Word>>;

/// About as many as one picture can show.
inline constexpr std::size_t kMostRecordsShown = 24;

/// Adds the records that hold the `focus` offsets, then those that they lead to, then any others
/// that are not blank. False if there was no room for them all.
bool gather_records(Snapshot& snapshot, const Simulator& simulator, const Layout& layout,
                    std::span<const std::uint64_t> focus);

/// The same records, as they are now.
Snapshot retake(Snapshot snapshot, const Simulator& simulator);

/// Does nothing if the snapshot lacks the word.
void set_word(Snapshot& snapshot, std::uint64_t offset, Word value);

}  // namespace cutpoint
