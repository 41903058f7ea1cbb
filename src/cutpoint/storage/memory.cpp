#include "cutpoint/storage/memory.hpp"

#include <algorithm>
#include <new>

namespace cutpoint {

Memory::Memory(std::uint64_t raw_size) {
  reserve(kRawSegment, std::max<std::uint64_t>(raw_size, 1));
  raw_ = segments_[kRawSegment].bytes.get();
}

void Memory::load(SegmentId segment, std::uint64_t offset, std::span<std::uint8_t> out) const {
  std::uint64_t present = 0;
  if (segment < segments_.size() && offset < segments_[segment].capacity) {
    present = std::min<std::uint64_t>(out.size(), segments_[segment].capacity - offset);
    std::copy_n(segments_[segment].bytes.get() + offset, present, out.data());
  }
  std::fill_n(out.data() + present, out.size() - present, 0);
}

void Memory::store(SegmentId segment, std::uint64_t offset, ByteView data) {
  if (!data.empty()) {
    reserve(segment, offset + data.size());
    std::memmove(save(segment, offset, data.size()), data.data(), data.size());
  }
}

void Memory::clear(SegmentId segment, std::uint64_t offset, std::uint64_t size) {
  if (size > 0 && segment < segments_.size() && offset < segments_[segment].capacity) {
    const std::uint64_t present = std::min(size, segments_[segment].capacity - offset);
    std::memset(save(segment, offset, present), 0, present);
  }
}

void Memory::forget_history() {
  undo_count_ = 0;
  saved_.clear();
}

void Memory::grow_undo() {
  undo_capacity_ = std::max<std::size_t>(256, undo_capacity_ * 2);
  undo_.resize(undo_capacity_);
}

void Memory::reserve(SegmentId segment, std::uint64_t size) {
  if (segment >= segments_.size()) {
    segments_.resize(std::size_t{segment} + 1);
  }
  Segment& old = segments_[segment];
  if (size <= old.capacity) {
    return;
  }
  // calloc leaves a large block untouched, so a big device costs only the pages that are used.
  Segment grown{nullptr, std::max(size, old.capacity * 2)};
  grown.bytes.reset(static_cast<std::uint8_t*>(std::calloc(grown.capacity, 1)));
  if (!grown.bytes) {
    throw std::bad_alloc();
  }
  constexpr std::uint64_t kPage = 4096;
  for (std::uint64_t at = 0; at < old.capacity; at += kPage) {
    const ByteView page(old.bytes.get() + at, std::min(kPage, old.capacity - at));
    if (!is_zero(page)) {  // so that a sparse file stays sparse
      std::copy(page.begin(), page.end(), grown.bytes.get() + at);
    }
  }
  old = std::move(grown);
}

std::uint8_t* Memory::save(SegmentId segment, std::uint64_t offset, std::uint64_t size) {
  std::uint8_t* place = segments_[segment].bytes.get() + offset;
  saved_.insert(saved_.end(), place, place + size);
  next_undo() = {offset, size, segment, 0};
  return place;
}

void Memory::restore(const Undo& undo) {
  const std::size_t start = saved_.size() - undo.size;
  std::memcpy(segments_[undo.segment].bytes.get() + undo.offset, saved_.data() + start, undo.size);
  saved_.resize(start);
}

}  // namespace cutpoint
