#pragma once

#include "cutpoint/api/layout.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

enum class Fate : std::uint8_t { landed, lost, torn, not_reached };

struct WordChange {
  std::uint64_t offset = 0;
  Word before = 0;
  Word after = 0;
};

/// One write, in words that a person can follow.
struct WriteNote {
  std::int64_t number = 0;          ///< as in a Loss
  std::string place{};              ///< such as "node 0 pointer -2"
  std::string change{};             ///< such as "0 -> 1"
  std::vector<WordChange> words{};  ///< those that the subject's layout covers
  Fate fate = Fate::landed;
  std::string sync_after{};  ///< such as "sync" or "sync directory"; empty for none
  std::size_t event = 0;     ///< its place in the trace
  CallStack stack{};         ///< resolved; empty if unknown
  std::string landed{};      ///< of a torn write, such as "bytes 0-511 of 608 landed"
};

/// Lands the events from `begin` to `end` of the simulator's trace, and describes each write.
/// The notes are numbered from 1.
std::vector<WriteNote> land_and_note(Simulator& simulator, const Layout& layout, std::size_t begin,
                                     std::size_t end);

WriteNote note_word(const Layout& layout, const WordChange& word);

}  // namespace cutpoint
