#pragma once

#include <cstdlib>
#include <cstring>
#include <memory>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint {

/// Segment 0 is the device's address space. A disk keeps its tables and files in further ones.
using SegmentId = std::uint32_t;
inline constexpr SegmentId kRawSegment = 0;

/// Segments of bytes, zero until written, with an undo log. Going back to a mark costs what was
/// written since, whatever the size of the device.
class Memory {
 public:
  using Mark = std::size_t;
  static constexpr std::uint64_t kChunk = 256 << 10;

  explicit Memory(std::uint64_t raw_size);

  /// The raw segment never moves.
  const std::uint8_t* raw() const { return raw_; }

  /// What a segment has room for, until its next store. The bytes past that are zero.
  ByteView view(SegmentId segment) const {
    return segment < segments_.size()
               ? ByteView(segments_[segment].bytes.get(), segments_[segment].capacity)
               : ByteView();
  }

  /// Past its first kChunk bytes, a file's segment is zero but for the chunks that start here.
  std::span<const std::uint64_t> far_chunks(SegmentId segment) const {
    return segment < segments_.size() ? segments_[segment].far_chunks
                                      : std::span<const std::uint64_t>();
  }

  void load(SegmentId segment, std::uint64_t offset, std::span<std::uint8_t> out) const;
  void store(SegmentId segment, std::uint64_t offset, ByteView data);
  void clear(SegmentId segment, std::uint64_t offset, std::uint64_t size);

  void store_raw_word(std::uint64_t offset, Word value) {
    Undo& undo = next_undo();
    undo.offset = offset;
    undo.size = kRawWord;
    undo.old_word = raw_word(offset).value;
    raw_word(offset).value = value;
  }

  Mark mark() const { return undo_count_; }

  void roll_back(Mark mark) {
    std::size_t count = undo_count_;
    for (; count > mark; --count) {
      const Undo& undo = undo_[count - 1];
      if (undo.size == kRawWord) {
        raw_word(undo.offset).value = undo.old_word;
      } else {
        restore(undo);
      }
    }
    undo_count_ = count;
  }

  /// Keeps the present bytes for good. Every earlier mark becomes invalid.
  void forget_history();

 private:
  struct Free {
    std::uint64_t mapped;  ///< 0 for a block of the heap
    void operator()(std::uint8_t* bytes) const;
  };
  struct Segment {
    std::unique_ptr<std::uint8_t, Free> bytes;
    std::uint64_t capacity = 0;
    std::vector<std::uint64_t> far_chunks{};  ///< in order
  };
  struct Undo {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;  ///< of the bytes on top of `saved_`, or kRawWord
    SegmentId segment = kRawSegment;
    Word old_word = 0;
  };
  static constexpr std::uint64_t kRawWord = 0;

  /// A word at any offset. After a memcpy in its place, the compiler would load everything again.
  struct [[gnu::packed]] RawWord {
    Word value;
  };
  RawWord& raw_word(std::uint64_t offset) { return *reinterpret_cast<RawWord*>(raw_ + offset); }

  Undo& next_undo() {
    if (undo_count_ == undo_capacity_) [[unlikely]] {
      grow_undo();
    }
    return undo_[undo_count_++];
  }
  void grow_undo();
  void reserve(SegmentId segment, std::uint64_t size);
  std::uint8_t* save(SegmentId segment, std::uint64_t offset, std::uint64_t size);
  void restore(const Undo& undo);

  std::vector<Segment> segments_;
  std::uint8_t* raw_ = nullptr;
  std::vector<Undo> undo_;
  std::size_t undo_count_ = 0;
  std::size_t undo_capacity_ = 0;
  Bytes saved_;
};

}  // namespace cutpoint
