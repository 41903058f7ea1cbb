#include "papers/recovery/cache_space.hpp"

namespace cutpoint {

void CacheSpace::Pool::add(Slot first) {
  if (free.capacity() <= count) {
    free.reserve(2 * std::size_t{count} + 8);
  }
  free.push_back(first + count++);
}

bool CacheSpace::grow_memory() {
  if (in_memory_.count == first_on_disk_) {
    return false;
  }
  memory_.resize((std::size_t{in_memory_.count} + 1) * words_);
  in_memory_.add(0);
  return true;
}

CacheSpace::Slot CacheSpace::put_on_disk(std::span<const Word> words) {
  if (on_disk_.free.empty()) {
    on_disk_.add(first_on_disk_);
  }
  const Slot slot = on_disk_.free.back();
  file_->write(offset_of(slot), words);
  on_disk_.free.pop_back();
  return slot;
}

void CacheSpace::release_on_disk(Slot slot) {
  // A small file is kept, as each region would otherwise pay for its blocks again.
  constexpr std::uint64_t kKeptBytes = 1U << 20U;
  on_disk_.free.push_back(slot);
  if (on_disk_.free.size() == on_disk_.count && kWordSize * words_ * on_disk_.count > kKeptBytes &&
      file_->empty_out()) {
    on_disk_.free.clear();
    on_disk_.count = 0;
  }
}

}  // namespace cutpoint
