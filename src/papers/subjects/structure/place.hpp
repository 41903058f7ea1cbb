#pragma once

#include "cutpoint/storage/record_file.hpp"

namespace cutpoint::structure {

inline constexpr std::uint32_t kMaxHeaders = 1U << 16U;
inline constexpr std::uint32_t kMaxWords = 1U << 12U;

/// Where one instance lies in a file that it may share: which records are its headers, and which
/// words of each record are its own. All headers come before all nodes. Word numbers given to the
/// functions here count from `first_word`.
struct Place {
  RecordFile file;
  RecordId first_node = 0;  ///< of the file: every record from here on is a node, or free
  RecordId first_header = 0;
  std::uint32_t first_word = 0;
  /// For its identifier fields. It is never 0, and no other instance in the file has it.
  Word identifier = 0xC0000000;

  /// The place of a subordinate instance, so many headers and words further on.
  Place inner(std::uint32_t headers, std::uint32_t words) const {
    return {file, first_node, first_header + headers, first_word + words,
            identifier + headers + words * kMaxHeaders};
  }

  bool is_node(RecordId record) const { return record >= first_node && file.has(record); }

  Word get(RecordId record, std::uint32_t word) const {
    return file.get(record, first_word + word);
  }
  void set(RecordId record, std::uint32_t word, Word value) const {
    file.set(record, first_word + word, value);
  }

  /// Writes only if the word holds something else.
  void mend(RecordId record, std::uint32_t word, Word value) const {
    file.mend(record, first_word + word, value);
  }

  /// The record from `first_word` on. No copy is made: the span follows later writes.
  std::span<const Word> read(RecordId record) const {
    return file.read(record).subspan(first_word);
  }
  /// Writes the instance's first `words.size()` words of a record: at once on external storage.
  void write(RecordId record, std::span<const Word> words) const;
};

/// Hands out the blank nodes of a file, lowest first, so a node in use must have a word that is not
/// 0. Unlike a list's pool it stores nothing, and can give many nodes before any is written.
class NodePool {
 public:
  explicit NodePool(const Place& place)
      : file_(place.file), first_node_(place.first_node), lowest_free_(place.first_node) {}

  /// Writes nothing. Throws Refused if the file is full.
  RecordId take();
  /// Whether `take` can be called so many times.
  bool has_free(std::uint32_t count) const;
  /// Syncs, so that nothing points to the node any more, and then clears it.
  void release(RecordId node);
  /// Clears every node that `in_use`, which has an entry for each record, leaves out.
  void sweep(const std::vector<bool>& in_use);

  /// The first free node from `start` on, or kNullRecord.
  RecordId next_free(RecordId start) const;

 private:
  RecordFile file_;
  RecordId first_node_;
  RecordId lowest_free_;     ///< no node below it is free
  std::vector<bool> taken_;  ///< by this pool: such a node may not have been written yet
};

}  // namespace cutpoint::structure
