#include "papers/experiment/mangler.hpp"

namespace cutpoint {

Mangler::Mangler(Simulator& simulator, std::vector<MangledFile> files, std::uint64_t seed)
    : simulator_(&simulator), files_(std::move(files)), random_(seed) {}

bool Mangler::before_write(std::uint64_t offset, ByteView data) {
  const MangledFile* file = file_at(offset);
  if (file == nullptr || !drops_write(*file)) {
    return true;
  }
  note_write(offset, data);
  return false;
}

void Mangler::after_write(std::uint64_t offset, ByteView data) {
  note_write(offset, data);
  if (const MangledFile* file = file_at(offset)) {
    const std::uint64_t word = (offset - file->shape.base) / kWordSize;
    change_word(*file, static_cast<RecordId>(word / file->shape.words));
  }
}

void Mangler::rewrite(std::size_t file, RecordId record) { change_word(files_[file], record); }

const MangledFile* Mangler::file_at(std::uint64_t offset) const {
  const auto found = std::find_if(files_.begin(), files_.end(), [offset](const MangledFile& file) {
    return offset >= file.shape.base && offset < file.shape.end();
  });
  return found == files_.end() ? nullptr : &*found;
}

bool Mangler::drops_write(const MangledFile& file) {
  if (file.kind == MangleKind::crash && crashed_) {
    return true;
  }
  if (file.kind < MangleKind::refuse || !random_.chance(file.probability)) {
    return false;
  }
  ++count_;
  crashed_ = crashed_ || file.kind == MangleKind::crash;
  return true;
}

void Mangler::change_word(const MangledFile& file, RecordId record) {
  if (file.kind >= MangleKind::refuse || !random_.chance(file.probability)) {
    return;
  }
  const std::optional<std::uint32_t> word = choose_word(file, record);
  const std::uint64_t offset = file.shape.offset_of(record, word.value_or(0));
  if (!word || table_.true_value(offset)) {
    return;
  }
  const std::uint64_t draw = random_.below(std::uint64_t{2} * file.range);
  const auto size = static_cast<Word>(draw / 2 + 1);
  const Word from = simulator_->peek(offset);
  const Word to = draw % 2 == 0 ? from + size : from - size;
  simulator_->poke(offset, to);
  table_.record_change(offset, from, to);
  ++count_;
}

std::optional<std::uint32_t> Mangler::choose_word(const MangledFile& file, RecordId record) {
  if (file.kind == MangleKind::listed) {
    std::vector<std::uint32_t> words = file.list_words(record);
    std::erase_if(words, [&only = file.only_words](std::uint32_t word) {
      return !only.empty() && std::find(only.begin(), only.end(), word) == only.end();
    });
    return words.empty() ? std::nullopt : std::optional(words[random_.below(words.size())]);
  }
  std::uint64_t word = random_.below(file.shape.words);
  if (file.kind == MangleKind::skewed) {
    word = std::min(word, random_.below(file.shape.words));
  }
  return static_cast<std::uint32_t>(word);
}

/// Enters each word that the write touches, whether or not it has landed.
void Mangler::note_write(std::uint64_t offset, ByteView data) {
  const std::uint64_t end = offset + data.size();
  for (std::uint64_t word = offset - offset % kWordSize;
       word < end && word + kWordSize <= simulator_->geometry().size; word += kWordSize) {
    const Word stored = simulator_->peek(word);
    Word intended = table_.true_value(word).value_or(stored);
    const std::uint64_t from = std::max(word, offset);
    const ByteView piece = data.subspan(from - offset, std::min(word + kWordSize, end) - from);
    std::copy(piece.begin(), piece.end(), writable_bytes_of(intended).subspan(from - word).begin());
    table_.record_write(word, intended, stored);
  }
}

}  // namespace cutpoint
