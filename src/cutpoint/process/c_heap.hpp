#pragma once

#include <unordered_set>

namespace cutpoint {

/// The blocks that a C subject has allocated and not freed. A crash gives it no chance to free
/// them, so that is done for it. link/c_heap.cpp keeps the set, in programs that have C subjects.
struct CHeap {
  std::unordered_set<void*> blocks;

  void free_all();
  void forget() { blocks.clear(); }
};

CHeap& c_heap();

/// True while this thread runs a C subject's own code.
bool& in_c_subject();

}  // namespace cutpoint
