#pragma once

#include <optional>

#include "papers/recovery/recoverable_file.hpp"
#include "support/program.hpp"

namespace cutpoint::test {

inline void put(RecordStore& store, RecordId record, Word value) {
  store.write(record, std::vector<Word>(store.words(), value));
}

inline Word get(RecordStore& store, RecordId record) {
  std::vector<Word> words(store.words());
  store.read(record, words);
  return words == std::vector<Word>(words.size(), words[0]) ? words[0] : ~Word{0};
}

inline Word get_prior(RecoverableFile& file, PointId point, RecordId record) {
  std::vector<Word> words(file.words());
  file.read_prior(point, record, words);
  return words.back();
}

inline std::ptrdiff_t count_files(const Scratch& folder) {
  return std::distance(std::filesystem::directory_iterator(folder.path("")), {});
}

template <class Call>
std::optional<RecoveryError::Kind> refusal_of(const Call& call) {
  try {
    call();
  } catch (const RecoveryError& error) {
    return error.kind();
  }
  return std::nullopt;
}

}  // namespace cutpoint::test
