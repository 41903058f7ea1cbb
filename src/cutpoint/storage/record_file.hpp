#pragma once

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

/// The papers' record file: a cheap view of a device. Naming a record or a word that does not exist
/// is a wild access.
class RecordFile {
 public:
  RecordFile(Device& device, const RecordShape& shape) : device_(&device), shape_(shape) {}

  Device& device() const { return *device_; }
  const RecordShape& shape() const { return shape_; }
  bool has(RecordId record) const { return record < shape_.records; }

  /// No copy is made: the span follows later writes.
  std::span<const Word> read(RecordId record) const {
    return device_->view_words(locate(record, 0), shape_.words);
  }

  Word get(RecordId record, std::uint32_t word) const {
    return device_->read_word(locate(record, word));
  }

  /// One write on any storage.
  void set(RecordId record, std::uint32_t word, Word value) const {
    device_->write_word(locate(record, word), value);
  }

  /// Writes the record's first `words.size()` words: at once on external storage, and one after
  /// another on main storage.
  void write(RecordId record, std::span<const Word> words) const;

  void sync() const { device_->sync(); }

 private:
  std::uint64_t locate(RecordId record, std::uint32_t word) const {
    if (record >= shape_.records || word >= shape_.words) [[unlikely]] {
      wild(record, word);
    }
    return shape_.offset_of(record, word);
  }
  [[noreturn]] void wild(RecordId record, std::size_t word) const;

  Device* device_;
  RecordShape shape_;
};

}  // namespace cutpoint
