#include "papers/subjects/file_system/pages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/hash.hpp"

namespace cutpoint::file_system {
namespace {

/// Of all of a record but its last word, which is where the checksum goes.
Word checksum_of(PageView record) {
  return static_cast<Word>(hash_bytes(
      {reinterpret_cast<const std::uint8_t*>(record.data()), record.size_bytes() - kWordSize}));
}

template <class Slots>
auto find_slot(Slots& slots, RecordId page) {
  return std::find_if(slots.begin(), slots.end(),
                      [&](const auto& slot) { return slot.page == page; });
}

}  // namespace

std::optional<Word> PageFile::serial(RecordId page) const {
  const PageView record = records_.read(page);
  if (record.back() != checksum_of(record)) {
    return std::nullopt;
  }
  return record[record.size() - kSealWords];
}

PageView PageFile::read(RecordId page) const {
  if (!serial(page)) {
    throw Unrecoverable(fmt::format("{} {} fails its checksum", name_, page));
  }
  return records_.read(page).first(records_.shape().words - kSealWords);
}

void PageFile::write(RecordId page, PageView words, Word serial) const {
  Page record(words.size() + kSealWords);
  *std::copy(words.begin(), words.end(), record.begin()) = serial;
  record.back() = checksum_of(record);
  records_.write(page, record);
}

std::span<Word> ResidentPages::alter(RecordId page) {
  Slot& slot = fetch(page);
  slot.altered = true;
  return slot.words;
}

PageView ResidentPages::peek(RecordId page) const {
  const auto slot = find_slot(resident_, page);
  return slot == resident_.end() ? file_.read(page) : PageView(slot->words);
}

void ResidentPages::flush() {
  for (Slot& slot : resident_) {
    write_back(slot);
  }
}

ResidentPages::Slot& ResidentPages::fetch(RecordId page) {
  if (const auto slot = find_slot(resident_, page); slot != resident_.end()) {
    return *slot;
  }
  if (resident_.size() == slots_) {
    write_back(resident_.front());
    resident_.erase(resident_.begin());
  }
  const PageView words = file_.read(page);
  ++transfers_;
  resident_.push_back({page, {words.begin(), words.end()}});
  return resident_.back();
}

void ResidentPages::write_back(Slot& slot) {
  if (slot.altered) {
    file_.write(slot.page, slot.words);
    slot.altered = false;
    ++transfers_;
  }
}

}  // namespace cutpoint::file_system
