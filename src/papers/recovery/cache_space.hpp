#pragma once

#include <cstring>
#include <optional>

#include "papers/recovery/os_file.hpp"

namespace cutpoint {

/// Room for the cached values of one file's records: slots in memory, and for a file on disk, slots
/// in its recovery file once those in memory are taken. Freed slots are used again.
class CacheSpace {
 public:
  using Slot = std::uint32_t;

  /// With no `directory`, every slot is in memory.
  CacheSpace(std::uint32_t words, const std::string& directory, std::uint32_t memory_slots)
      : words_(words), first_on_disk_(directory.empty() ? ~Slot{0} : memory_slots) {
    if (!directory.empty()) {
      file_.emplace(OsFile::nameless(directory));
      buffer_.resize(words);
    }
  }

  bool has_recovery_file() const { return file_.has_value(); }
  /// Those in use and those that are free.
  std::uint32_t slots_on_disk() const { return on_disk_.count; }

  Slot put(std::span<const Word> words) {
    if (in_memory_.free.empty() && !grow_memory()) {
      return put_on_disk(words);
    }
    const Slot slot = in_memory_.free.back();
    in_memory_.free.pop_back();
    std::memcpy(memory_of(slot), words.data(), words.size_bytes());
    return slot;
  }

  /// On disk the new value goes to another slot, since a write that fails may land in part.
  Slot replace(Slot slot, std::span<const Word> words) {
    if (slot < first_on_disk_) {
      std::memcpy(memory_of(slot), words.data(), words.size_bytes());
      return slot;
    }
    const Slot fresh = put(words);
    release(slot);
    return fresh;
  }

  /// Valid until the next call.
  std::span<const Word> view(Slot slot) {
    if (slot < first_on_disk_) {
      return {memory_of(slot), words_};
    }
    file_->read(offset_of(slot), buffer_);
    return buffer_;
  }

  void release(Slot slot) {
    if (slot < first_on_disk_) {
      in_memory_.free.push_back(slot);
    } else {
      release_on_disk(slot);
    }
  }

 private:
  struct Pool {
    std::uint32_t count = 0;
    std::vector<Slot> free;  ///< has room for all, so that `release` cannot fail

    void add(Slot first);
  };

  Word* memory_of(Slot slot) { return &memory_[std::size_t{slot} * words_]; }
  std::uint64_t offset_of(Slot slot) const { return kWordSize * words_ * (slot - first_on_disk_); }
  bool grow_memory();
  Slot put_on_disk(std::span<const Word> words);
  void release_on_disk(Slot slot);

  std::uint32_t words_;
  Slot first_on_disk_;
  Pool in_memory_;
  Pool on_disk_;
  std::vector<Word> memory_;
  std::optional<OsFile> file_;
  std::vector<Word> buffer_;
};

}  // namespace cutpoint
