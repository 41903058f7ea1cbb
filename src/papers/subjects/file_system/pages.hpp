#pragma once

#include <optional>

#include "cutpoint/storage/record_file.hpp"

namespace cutpoint::file_system {

using Page = std::vector<Word>;
using PageView = std::span<const Word>;

/// Administrative pages on the disk. Each is one record: its words, a serial number and a checksum.
class PageFile {
 public:
  static constexpr std::uint32_t kSealWords = 2;

  /// `name` is for messages.
  PageFile(Device& device, const RecordShape& shape, const char* name)
      : records_(device, shape), name_(name) {}

  RecordId pages() const { return records_.shape().records; }
  Page blank() const { return Page(records_.shape().words - kSealWords); }

  /// Nothing if the page is damaged.
  std::optional<Word> serial(RecordId page) const;
  /// Throws Unrecoverable if the page is damaged.
  PageView read(RecordId page) const;
  void write(RecordId page, PageView words, Word serial = 0) const;

 private:
  RecordFile records_;
  const char* name_;
};

/// A PageFile of which only a few pages are in core. The oldest is displaced, and is written if it
/// was altered. What `read` and `alter` return lasts until the next call of either.
class ResidentPages {
 public:
  ResidentPages(const PageFile& file, std::size_t slots) : file_(file), slots_(slots) {}

  const PageFile& file() const { return file_; }

  PageView read(RecordId page) { return fetch(page).words; }
  std::span<Word> alter(RecordId page);
  /// The present words, for a survey: nothing is displaced or counted.
  PageView peek(RecordId page) const;
  /// Writes the altered pages, which stay resident.
  void flush();

  /// Pages read in and written out.
  std::uint64_t transfers() const { return transfers_; }

 private:
  struct Slot {
    RecordId page;
    Page words;
    bool altered = false;
  };

  Slot& fetch(RecordId page);
  void write_back(Slot& slot);

  PageFile file_;
  std::size_t slots_;
  std::vector<Slot> resident_;  ///< oldest first
  std::uint64_t transfers_ = 0;
};

}  // namespace cutpoint::file_system
