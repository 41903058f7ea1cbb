#include "cutpoint/process/c_heap.hpp"

#include <cstdlib>

namespace cutpoint {

void CHeap::free_all() {
  if (blocks.empty()) {
    return;
  }
  for (void* block : blocks) {
    std::free(block);
  }
  blocks.clear();
}

CHeap& c_heap() {
  static CHeap heap;
  return heap;
}

bool& in_c_subject() {
  thread_local bool inside = false;
  return inside;
}

}  // namespace cutpoint
