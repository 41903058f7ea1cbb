#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace cutpoint {

using Region = std::span<std::uint8_t>;
using Regions = std::vector<Region>;

std::size_t size_of(const Regions& regions);

/// A place in each of the sections that hold variables. The linker fills those sections in the
/// order of its command line, where link/engine_end.cpp follows Cutpoint's own code.
struct LinkMarks {
  const void* data;
  const void* bss;
  const void* thread_data;
  const void* thread_bss;
};

bool has_link_marks();

/// The writable static data of the program and its shared libraries, with this thread's
/// thread-locals. It leaves out Cutpoint's, the language runtimes' and the counters of coverage.
/// Nothing if the marks do not tell these apart.
std::optional<Regions> find_static_data();

/// The heap blocks that can be reached from `roots`, taking any word for a pointer. It knows the
/// heaps of glibc and of the sanitizers.
Regions find_heap_blocks(const Regions& roots);

}  // namespace cutpoint
