#pragma once

#include "papers/subjects/list/ring.hpp"

namespace cutpoint::list {

struct Edit {
  RecordId record = 0;
  std::uint32_t word = 0;
  Word value = 0;
};

/// A node that the global corrector has yet to try at a position, and the changes charged so far.
struct Guess {
  std::size_t position = 0;
  RecordId node = 0;
  int changes = 0;
};

/// Buffers that outlive a subject, so that judging a crash state allocates nothing. No call relies
/// on what an earlier one left here.
struct Workspace {
  Ring ring;
  std::vector<RecordId> walked;
  std::vector<Edit> edits;
  std::vector<Word> record;
  std::vector<Guess> guesses;
};

}  // namespace cutpoint::list
