#pragma once

#include <vector>

#include "cutpoint/storage/record_file.hpp"

/// Lists and trees keep no free list that could be damaged: a node is free when all its words are
/// 0.
namespace cutpoint {

/// One write on external storage, and otherwise one for each word that is not 0. It does not sync.
inline void make_blank(const RecordFile& file, RecordId node) {
  const std::span<const Word> words = file.read(node);
  if (file.device().geometry().type == StorageType::external) {
    thread_local std::vector<Word> zeros;
    zeros.resize(words.size());
    file.write(node, zeros);
    return;
  }
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    if (words[word] != 0) {
      file.set(node, word, 0);
    }
  }
}

}  // namespace cutpoint
