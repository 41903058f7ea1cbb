#include "cutpoint/process/static_data.hpp"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <malloc.h>

#include <cstring>

#include "cutpoint/base/bytes.hpp"
#include "cutpoint/process/c_heap.hpp"
#include "cutpoint/process/memory_map.hpp"

namespace cutpoint {

namespace {

/// Past this, a fork is cheaper than a copy.
constexpr std::size_t kMostCopied = std::size_t{16} << 20U;
/// What a restored global owned on the heap is never freed.
constexpr std::size_t kMostLeaked = std::size_t{512} << 20U;
constexpr std::uint64_t kStartsBetweenLeakChecks = 256;

/// Why this process is of no use for another start, or null.
const char* spoiled_by = nullptr;

/// The C library's own function, since a sanitizer's would object to the gaps between globals.
template <class Function>
Function* unchecked(const char* name, Function* usual) {
  void* library = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
  void* found = library != nullptr ? dlsym(library, name) : nullptr;
  return found != nullptr ? reinterpret_cast<Function*>(found) : usual;
}

std::size_t heap_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

/// A copy of some regions of memory.
class SavedRegions {
 public:
  SavedRegions() = default;
  explicit SavedRegions(Regions regions) : regions_(std::move(regions)), saved_(size_of(regions_)) {
    for_each(
        [&](Region region, std::uint8_t* saved) { copy_(saved, region.data(), region.size()); });
  }

  void restore() {
    for_each(
        [&](Region region, std::uint8_t* saved) { copy_(region.data(), saved, region.size()); });
  }

  bool has_changed() {
    bool changed = false;
    for_each([&](Region region, std::uint8_t* saved) {
      changed = changed || compare_(region.data(), saved, region.size()) != 0;
    });
    return changed;
  }

 private:
  template <class Visit>
  void for_each(const Visit& visit) {
    std::uint8_t* saved = saved_.data();
    for (const Region region : regions_) {
      visit(region, saved);
      saved += region.size();
    }
  }

  using Copy = void*(void*, const void*, std::size_t);
  using Compare = int(const void*, const void*, std::size_t);

  Regions regions_;
  Bytes saved_;
  Copy* copy_ = unchecked<Copy>("memcpy", std::memcpy);
  Compare* compare_ = unchecked<Compare>("memcmp", std::memcmp);
};

}  // namespace

class StaticData::Snapshot {
 public:
  Snapshot() {
    c_heap().forget();
    std::optional<Regions> statics = find_static_data();
    if (!statics) {
      problem_ = "the linker has mixed the subject's static data with Cutpoint's";
      return;
    }
    Regions blocks = size_of(*statics) > kMostCopied ? Regions() : find_heap_blocks(*statics);
    if (size_of(*statics) + size_of(blocks) > kMostCopied) {
      problem_ = "the subject has too much static data to copy at each start";
      return;
    }
    statics_ = SavedRegions(std::move(*statics));
    blocks_ = SavedRegions(std::move(blocks));
    heap_at_first_ = heap_in_use();
  }

  /// Null, or why the process is not as it was.
  const char* restore() {
    if (problem_ != nullptr) {
      return problem_;
    }
    // Such a block may have been freed, so neither it nor the pointer to it can be put back.
    if (blocks_.has_changed()) {
      return "the subject changed heap memory that a global owned before it started";
    }
    const bool leaks = ++starts_ % kStartsBetweenLeakChecks == 0 && statics_.has_changed() &&
                       heap_in_use() > heap_at_first_ + kMostLeaked;
    statics_.restore();
    return leaks ? "the subject's globals have leaked too much memory" : nullptr;
  }

 private:
  const char* problem_ = nullptr;
  SavedRegions statics_;
  SavedRegions blocks_;
  std::size_t heap_at_first_ = 0;
  std::uint64_t starts_ = 0;
};

StaticData::StaticData(Otherwise otherwise) : otherwise_(otherwise) {}
StaticData::StaticData(StaticData&&) noexcept = default;
StaticData& StaticData::operator=(StaticData&&) noexcept = default;
StaticData::~StaticData() = default;

bool StaticData::is_restored_in_this_program() { return has_link_marks(); }

void StaticData::before_start() {
  if (!on_) {
    return;
  }
  if (spoiled_by != nullptr) {
    if (otherwise_ == Otherwise::refuse_to_start) {
      throw StateOutlivedStart(spoiled_by);
    }
  } else if (!snapshot_) {
    snapshot_ = std::make_unique<Snapshot>();
  } else {
    c_heap().free_all();
  }
}

void StaticData::after_stop() {
  if (on_ && snapshot_ && spoiled_by == nullptr) {
    spoiled_by = snapshot_->restore();
  }
}

}  // namespace cutpoint
