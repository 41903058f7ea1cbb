#pragma once

#include "cutpoint/core/story.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

/// Lands the events from `begin` to `end` of the simulator's trace, and describes each write.
/// The notes are numbered from 1.
std::vector<WriteNote> land_and_note(Simulator& simulator, const Layout& layout, std::size_t begin,
                                     std::size_t end);

WriteNote note_word(const Layout& layout, const WordChange& word);

}  // namespace cutpoint
