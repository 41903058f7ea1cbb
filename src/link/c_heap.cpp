// With the linker's --wrap, the program's own calls of the allocator come here. The wrappers are
// weak, and give way to a user's own.

#include "cutpoint/process/c_heap.hpp"

#include <cstddef>

extern "C" {
void* __real_malloc(std::size_t size);
void* __real_calloc(std::size_t count, std::size_t size);
void* __real_realloc(void* block, std::size_t size);
void __real_free(void* block);
}

namespace cutpoint {
namespace {

void* note_change(void* freed, void* allocated) {
  if (bool& inside = in_c_subject(); inside) {
    inside = false;  // the set allocates too
    c_heap().blocks.erase(freed);
    if (allocated != nullptr) {
      c_heap().blocks.insert(allocated);
    }
    inside = true;
  }
  return allocated;
}

}  // namespace

extern "C" {

[[gnu::weak]] void* __wrap_malloc(std::size_t size) {
  return note_change(nullptr, __real_malloc(size));
}

[[gnu::weak]] void* __wrap_calloc(std::size_t count, std::size_t size) {
  return note_change(nullptr, __real_calloc(count, size));
}

[[gnu::weak]] void* __wrap_realloc(void* block, std::size_t size) {
  void* moved = __real_realloc(block, size);
  return note_change(moved != nullptr || size == 0 ? block : nullptr, moved);
}

[[gnu::weak]] void __wrap_free(void* block) {
  note_change(block, nullptr);
  __real_free(block);
}

}  // extern "C"

}  // namespace cutpoint
