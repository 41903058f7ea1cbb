#include "cutpoint/storage/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace cutpoint {

void Memory::Free::operator()(std::uint8_t* bytes) const {
  if (mapped > 0) {
    munmap(bytes, mapped);
  } else {
    std::free(bytes);
  }
}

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
  if (segment == kRawSegment && data.size() == kWordSize &&
      offset + kWordSize <= segments_[kRawSegment].capacity) {
    Word value = 0;
    std::memcpy(&value, data.data(), kWordSize);
    store_raw_word(offset, value);
  } else if (!data.empty()) {
    const std::uint64_t end = offset + data.size();
    reserve(segment, end);
    if (end > kChunk && segment != kRawSegment) {
      std::vector<std::uint64_t>& chunks = segments_[segment].far_chunks;
      for (std::uint64_t at = std::max(kChunk, offset - offset % kChunk); at < end; at += kChunk) {
        if (const auto next = std::lower_bound(chunks.begin(), chunks.end(), at);
            next == chunks.end() || *next != at) {
          chunks.insert(next, at);
        }
      }
    }
    std::memmove(save(segment, offset, data.size()), data.data(), data.size());
  }
}

void Memory::clear(SegmentId segment, std::uint64_t offset, std::uint64_t size) {
  if (size > 0 && segment < segments_.size() && offset < segments_[segment].capacity) {
    const std::uint64_t end = offset + std::min(size, segments_[segment].capacity - offset);
    const auto clear_within = [&](std::uint64_t from, std::uint64_t to) {
      from = std::max(from, offset);
      to = std::min(to, end);
      if (from < to) {
        std::memset(save(segment, from, to - from), 0, to - from);
      }
    };
    clear_within(0, segment == kRawSegment ? end : kChunk);
    for (const std::uint64_t chunk : far_chunks(segment)) {
      clear_within(chunk, chunk + kChunk);
    }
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
  // Neither way touches a large block, so a big device costs only the pages that are used. A
  // mapping may be larger than the machine's memory.
  constexpr std::uint64_t kLargestOnHeap = 64 << 20;
  Segment grown{nullptr, std::max(size, old.capacity * 2), old.far_chunks};
  if (grown.capacity <= kLargestOnHeap) {
    grown.bytes.reset(static_cast<std::uint8_t*>(std::calloc(grown.capacity, 1)));
  } else if (void* pages = mmap(nullptr, grown.capacity, PROT_READ | PROT_WRITE,
                                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
             pages != MAP_FAILED) {
    grown.bytes = {static_cast<std::uint8_t*>(pages), Free{grown.capacity}};
  }
  if (!grown.bytes) {
    throw std::bad_alloc();
  }
  const auto copy_chunk = [&](std::uint64_t start) {
    constexpr std::uint64_t kPage = 4096;
    for (std::uint64_t at = start; at < std::min(old.capacity, start + kChunk); at += kPage) {
      const ByteView page(old.bytes.get() + at, std::min(kPage, old.capacity - at));
      if (!is_zero(page)) {  // so that a sparse file stays sparse
        std::copy(page.begin(), page.end(), grown.bytes.get() + at);
      }
    }
  };
  copy_chunk(0);  // the raw segment is reserved only once
  std::for_each(old.far_chunks.begin(), old.far_chunks.end(), copy_chunk);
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
