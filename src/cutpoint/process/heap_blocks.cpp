#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <set>

#include "cutpoint/process/memory_map.hpp"

extern "C" {
[[gnu::weak]] int __sanitizer_get_ownership(const volatile void* block);
[[gnu::weak]] std::size_t __sanitizer_get_allocated_size(const volatile void* block);
}

namespace cutpoint {
namespace {

using Address = std::uintptr_t;

// A chunk of glibc's heap is a word that the chunk before it may use, a word with its size and
// flags, and then the block.
constexpr Address kWord = sizeof(Address);
constexpr Address kChunkHeader = 2 * kWord;
constexpr Address kChunkFlags = 7;
constexpr Address kPreviousInUse = 1;
constexpr Address kMappedApart = 2;

std::uint8_t* bytes_at(Address address) {
  return reinterpret_cast<std::uint8_t*>(address);  // NOLINT(performance-no-int-to-ptr)
}

[[gnu::no_sanitize_address]] Address word_at(Address address) {
  return *reinterpret_cast<const volatile Address*>(bytes_at(address));
}

/// Finds the block that an address lies in, among those that were allocated when it was made.
class BlockIndex {
 public:
  BlockIndex() {
    if (__sanitizer_get_ownership != nullptr) {
      return;
    }
    // Counted first, since the heap must hold still while it is listed.
    constexpr std::size_t kSpare = 16;
    std::size_t count = 0;
    walk([&](Region /*block*/) { ++count; });
    blocks_.reserve(count + kSpare);
    const void* own = blocks_.data();
    const bool whole = walk([&](Region block) {
      if (block.data() != own && blocks_.size() < blocks_.capacity()) {
        blocks_.push_back(block);
      }
    });
    if (!whole) {
      blocks_.clear();
    }
  }

  Region find(Address address) const {
    if (__sanitizer_get_ownership != nullptr) {
      return __sanitizer_get_ownership(bytes_at(address)) != 0
                 ? Region(bytes_at(address), __sanitizer_get_allocated_size(bytes_at(address)))
                 : Region();
    }
    const auto after = std::partition_point(blocks_.begin(), blocks_.end(), [&](Region block) {
      return block.data() <= bytes_at(address);
    });
    if (after != blocks_.begin() && bytes_at(address) < after[-1].data() + after[-1].size()) {
      return after[-1];
    }
    return find_mapped(address);
  }

 private:
  /// False if the heap is not laid out as glibc's.
  template <class Visit>
  static bool walk(const Visit& visit) {
    const auto end = reinterpret_cast<Address>(sbrk(0));
    Address chunk = (end - mallinfo2().arena + kChunkHeader - 1) & ~(kChunkHeader - 1);
    if (chunk >= end || !can_read(chunk)) {
      return false;
    }
    while (true) {
      const Address size = word_at(chunk + kWord) & ~kChunkFlags;
      if (size < kChunkHeader || size > end - chunk - kChunkHeader) {
        return size == end - chunk;  // the last chunk is the unused rest
      }
      if ((word_at(chunk + size + kWord) & kPreviousInUse) != 0) {
        visit(Region(bytes_at(chunk + kChunkHeader), size - kWord));
      }
      chunk += size;
    }
  }

  /// The kernel refuses a bad address without a signal.
  static bool can_read(Address address) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) {
      return false;
    }
    const bool readable = write(ends[1], bytes_at(address), 1) == 1;
    close(ends[0]);
    close(ends[1]);
    return readable;
  }

  /// A large block has pages of its own.
  static Region find_mapped(Address address) {
    static const auto page = static_cast<Address>(getpagesize());
    const Address chunk = address - kChunkHeader;
    if (chunk == 0 || chunk % page != 0 || !can_read(chunk) || word_at(chunk) != 0) {
      return {};
    }
    const Address size = word_at(chunk + kWord) - kMappedApart;
    return size > 0 && size % page == 0 && can_read(chunk + size - 1)
               ? Region(bytes_at(address), size - kChunkHeader)
               : Region();
  }

  Regions blocks_;
};

}  // namespace

Regions find_heap_blocks(const Regions& roots) {
  const BlockIndex index;
  Regions reached = roots;
  std::set<const void*> seen;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const auto first = reinterpret_cast<Address>(reached[next].data());
    const Address end = first + reached[next].size();
    for (Address place = (first + kWord - 1) & ~(kWord - 1); place + kWord <= end; place += kWord) {
      const Address word = word_at(place);
      const Region block = word != 0 ? index.find(word) : Region();
      if (!block.empty() && seen.insert(block.data()).second) {
        reached.push_back(block);
      }
    }
  }
  reached.erase(reached.begin(), reached.begin() + static_cast<std::ptrdiff_t>(roots.size()));
  return reached;
}

}  // namespace cutpoint
