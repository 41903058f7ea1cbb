#pragma once

#include <algorithm>

#include "cutpoint/storage/device.hpp"

namespace cutpoint {

/// The index of a record in its file. It is a Word because pointer fields hold one.
using RecordId = Word;
inline constexpr RecordId kNullRecord = ~RecordId{0};

/// Where a file of fixed-length records lies on the device.
struct RecordShape {
  std::uint64_t base = 0;  ///< in bytes; a multiple of the word size
  std::uint32_t words = 1;
  std::uint32_t records = 0;

  std::uint64_t offset_of(RecordId record, std::uint32_t word = 0) const {
    return base + (std::uint64_t{record} * words + word) * kWordSize;
  }
  std::uint64_t end() const { return offset_of(records); }
};

inline bool is_blank(std::span<const Word> record) {
  // Every word is 0 if the first is and each equals the next; memcmp does that fastest.
  return record.empty() ||
         (record[0] == 0 && std::equal(record.begin() + 1, record.end(), record.begin()));
}

/// The papers' record file: a cheap view of a device. Naming a record or a word that does not exist
/// is a wild access.
class RecordFile {
 public:
  RecordFile(Device& device, const RecordShape& shape)
      : device_(&device),
        shape_(shape),
        end_(shape.base % kWordSize == 0 && shape.base < shape.end() ? shape.end()
                                                                     : ~std::uint64_t{0}) {}

  Device& device() const { return *device_; }
  const RecordShape& shape() const { return shape_; }
  bool has(RecordId record) const { return record < shape_.records; }

  /// No copy is made: the span follows later writes.
  std::span<const Word> read(RecordId record) const {
    if (!is_plain_access(record)) [[unlikely]] {
      check_read(record, 0, shape_.words);
    }
    return {words_of(record), shape_.words};
  }

  Word get(RecordId record, std::uint32_t word) const {
    if (word >= shape_.words || !is_plain_access(record)) [[unlikely]] {
      check_read(record, word, 1);
    }
    return words_of(record)[word];
  }

  /// One write on any storage.
  void set(RecordId record, std::uint32_t word, Word value) const {
    const std::uint64_t offset = locate(record, word);
    device_->write_word(offset, value, end_ <= device_->plain_end_);
  }

  /// Writes the record's first `words.size()` words: at once on external storage, and one after
  /// another on main storage.
  void write(RecordId record, std::span<const Word> words) const;

  /// As `set`, but it skips a write that would change nothing. The subject does not learn what the
  /// word held, so a search need not try both.
  void mend(RecordId record, std::uint32_t word, Word value) const {
    if (writes_blindly() || get(record, word) != value) {
      set(record, word, value);
    }
  }
  /// The same for setting all of a record to 0: one write on external storage, and otherwise one
  /// for each word.
  void clear(RecordId record) const {
    if (writes_blindly() || !is_blank(read(record))) {
      write_zeros(record);
    }
  }

  void sync() const { device_->sync(); }

  /// For a hot loop that is sure to end: calls `loop` with something that has this class's `has`,
  /// `read` and `get`. Its reads make no calls, so the loop stays in registers, and they count
  /// against the access limit afterwards.
  template <class Loop>
  auto scan(Loop loop) const {
    if (end_ > device_->plain_end_) [[unlikely]] {
      return loop(*this);
    }
    Scan records(*this);
    auto result = loop(records);
    device_->fuel_ -= records.reads();
    return result;
  }

 private:
  class Scan {
   public:
    explicit Scan(const RecordFile& file)
        : file_(&file),
          first_(file.words_of(0)),
          words_(file.shape_.words),
          records_(file.shape_.records) {}

    bool has(RecordId record) const { return record < records_; }
    std::span<const Word> read(RecordId record) {
      if (!has(record)) [[unlikely]] {
        file_->wild(record, 0);
      }
      ++reads_;
      return {first_ + record * words_, words_};
    }
    Word get(RecordId record, std::uint32_t word) {
      if (word >= words_) [[unlikely]] {
        file_->wild(record, word);
      }
      return read(record)[word];
    }
    std::int64_t reads() const { return reads_; }

   private:
    const RecordFile* file_;
    const Word* first_;
    std::size_t words_;
    RecordId records_;
    std::int64_t reads_ = 0;
  };

  bool writes_blindly() const {
    return device_->hook_ != nullptr && device_->hook_->prefers_writes_to_reads();
  }
  void write_zeros(RecordId record) const;

  // Correctors do little else than read. If the whole file lies on the device, so does each record.
  bool is_plain_access(RecordId record) const {
    return record < shape_.records && end_ <= device_->plain_end_ && --device_->fuel_ >= 0;
  }
  const Word* words_of(RecordId record) const {
    return reinterpret_cast<const Word*>(device_->memory_.raw() + shape_.base) +
           std::size_t{record} * shape_.words;
  }
  [[gnu::cold]] void check_read(RecordId record, std::uint32_t word, std::uint32_t count) const;

  std::uint64_t locate(RecordId record, std::uint32_t word) const {
    if (record >= shape_.records || word >= shape_.words) [[unlikely]] {
      wild(record, word);
    }
    return shape_.offset_of(record, word);
  }
  [[noreturn]] void wild(RecordId record, std::size_t word) const;

  Device* device_;
  RecordShape shape_;
  std::uint64_t end_;
};

}  // namespace cutpoint
