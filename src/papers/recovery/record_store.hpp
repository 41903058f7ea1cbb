#pragma once

#include "cutpoint/storage/record_file.hpp"
#include "papers/recovery/os_file.hpp"

namespace cutpoint {

/// Fixed-length records, zero at first, read and written whole. A record that does not exist, or a
/// buffer of another length, throws RecoveryError.
class RecordStore {
 public:
  static constexpr std::uint32_t kMaxWords = 1U << 20U;

  RecordStore(std::uint32_t words, std::uint32_t records);
  RecordStore(const RecordStore&) = delete;
  RecordStore& operator=(const RecordStore&) = delete;
  virtual ~RecordStore() = default;

  std::uint32_t words() const { return words_; }
  std::uint32_t records() const { return records_; }

  void read(RecordId record, std::span<Word> out) {
    check(record, out.size());
    load(record, out);
  }
  void write(RecordId record, std::span<const Word> words) {
    check(record, words.size());
    store(record, words);
  }

  /// Where its recovery file belongs. Empty for a store in memory.
  virtual std::string directory() const { return {}; }
  /// Whether forked processes see each other's writes to it.
  virtual bool is_shared() const { return false; }

 protected:
  void check(RecordId record, std::size_t words) const {
    if (record >= records_ || words != words_) [[unlikely]] {
      reject(record, words);
    }
  }

 private:
  virtual void load(RecordId record, std::span<Word> out) = 0;
  virtual void store(RecordId record, std::span<const Word> words) = 0;
  [[noreturn]] void reject(RecordId record, std::size_t words) const;

  std::uint32_t words_;
  std::uint32_t records_;
};

/// Records that lie one after another in memory, which the derived class owns.
class ArrayStore : public RecordStore {
 protected:
  using RecordStore::RecordStore;
  void place_at(Word* contents) { contents_ = contents; }

 private:
  void load(RecordId record, std::span<Word> out) override;
  void store(RecordId record, std::span<const Word> words) override;

  Word* contents_ = nullptr;
};

class MemoryStore : public ArrayStore {
 public:
  MemoryStore(std::uint32_t words, std::uint32_t records);

 private:
  std::vector<Word> memory_;
};

/// Memory that `fork` does not copy, so its size adds nothing to the cost of inclusive recovery.
/// Like a file on disk, it is recovered only through a `RecoverableFile`.
class SharedMemoryStore : public ArrayStore {
 public:
  SharedMemoryStore(std::uint32_t words, std::uint32_t records);
  ~SharedMemoryStore() override;

  bool is_shared() const override { return true; }

 private:
  std::span<Word> memory_;
};

/// A record file on a simulated device.
class DeviceStore : public RecordStore {
 public:
  explicit DeviceStore(const RecordFile& file)
      : RecordStore(file.shape().words, file.shape().records), file_(file) {}

 private:
  void load(RecordId record, std::span<Word> out) override;
  void store(RecordId record, std::span<const Word> words) override { file_.write(record, words); }

  RecordFile file_;
};

/// A real file that holds the records and nothing else. It is made if it is missing, and stays.
class DiskStore : public RecordStore {
 public:
  DiskStore(const std::string& path, std::uint32_t words, std::uint32_t records);

  std::string directory() const override { return directory_; }
  bool is_shared() const override { return true; }

 private:
  void load(RecordId record, std::span<Word> out) override;
  void store(RecordId record, std::span<const Word> words) override;

  OsFile file_;
  std::string directory_;
};

}  // namespace cutpoint
