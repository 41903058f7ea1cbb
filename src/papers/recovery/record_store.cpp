#include "papers/recovery/record_store.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "papers/recovery/recovery_error.hpp"

namespace cutpoint {

RecordStore::RecordStore(std::uint32_t words, std::uint32_t records)
    : words_(words), records_(records) {
  if (words == 0 || words > kMaxWords) {
    throw RecoveryError(RecoveryError::Kind::misuse,
                        fmt::format("a record has 1 to {} words, not {}", kMaxWords, words));
  }
}

void RecordStore::reject(RecordId record, std::size_t words) const {
  throw RecoveryError(
      RecoveryError::Kind::misuse,
      fmt::format("access to {} words of record {}, in a file of {} records of {} words", words,
                  record, records_, words_));
}

void ArrayStore::load(RecordId record, std::span<Word> out) {
  std::memcpy(out.data(), &contents_[record * out.size()], out.size_bytes());
}

void ArrayStore::store(RecordId record, std::span<const Word> words) {
  std::memcpy(&contents_[record * words.size()], words.data(), words.size_bytes());
}

MemoryStore::MemoryStore(std::uint32_t words, std::uint32_t records)
    : ArrayStore(words, records), memory_(std::size_t{words} * records) {
  place_at(memory_.data());
}

SharedMemoryStore::SharedMemoryStore(std::uint32_t words, std::uint32_t records)
    : ArrayStore(words, records) {
  const std::size_t size = std::max<std::size_t>(std::size_t{words} * records, 1);
  void* memory =
      mmap(nullptr, size * kWordSize, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {
    throw RecoveryError(RecoveryError::Kind::storage, "cannot map shared memory", errno);
  }
  memory_ = {static_cast<Word*>(memory), size};
  place_at(memory_.data());
}

SharedMemoryStore::~SharedMemoryStore() { munmap(memory_.data(), memory_.size_bytes()); }

void DeviceStore::load(RecordId record, std::span<Word> out) {
  std::memcpy(out.data(), file_.read(record).data(), out.size_bytes());
}

DiskStore::DiskStore(const std::string& path, std::uint32_t words, std::uint32_t records)
    : RecordStore(words, records),
      file_(OsFile::with_size(path, kWordSize * words * records)),
      directory_(std::filesystem::absolute(path).parent_path()) {}

void DiskStore::load(RecordId record, std::span<Word> out) {
  file_.read(record * out.size_bytes(), out);
}

void DiskStore::store(RecordId record, std::span<const Word> words) {
  file_.write(record * words.size_bytes(), words);
}

}  // namespace cutpoint
