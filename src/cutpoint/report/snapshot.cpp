#include "cutpoint/report/snapshot.hpp"

#include <algorithm>

namespace cutpoint {
namespace {

constexpr std::uint32_t kMostWordsInRecord = 256;
/// How far into a file to look for records that no pointer leads to.
constexpr std::uint32_t kMostRecordsScanned = 1U << 14U;

void read_words(const Simulator& simulator, std::uint64_t offset, std::vector<Word>& words) {
  for (std::size_t word = 0; word < words.size(); ++word) {
    words[word] = simulator.peek(offset + word * kWordSize);
  }
}

class Gatherer {
 public:
  Gatherer(Snapshot& snapshot, const Simulator& simulator)
      : snapshot_(&snapshot), simulator_(&simulator) {}

  bool had_room() const { return had_room_; }

  void add(const RecordLayout& file, RecordId record, bool even_if_blank) {
    const std::uint64_t offset = file.shape.offset_of(record);
    if (!had_room_ || record >= file.shape.records || snapshot_->contains(offset) ||
        file.shape.offset_of(record + 1) > simulator_->geometry().size) {
      return;
    }
    std::vector<Word> words(std::min(file.shape.words, kMostWordsInRecord));
    read_words(*simulator_, offset, words);
    if (!even_if_blank && is_blank(words)) {
      return;
    }
    had_room_ = snapshot_->size() < kMostRecordsShown;
    if (had_room_) {
      snapshot_->emplace(offset, std::move(words));
      added_.emplace_back(&file, offset);
    }
  }

  /// Breadth first, so that the nearest records get the room.
  void follow_pointers() {
    for (std::size_t next = 0; next < added_.size();) {
      const auto [file, offset] = added_[next++];
      const std::vector<Word>& words = snapshot_->at(offset);
      for (std::size_t word = 0; word < std::min(words.size(), file->fields.size()); ++word) {
        if (file->fields[word].role == FieldRole::pointer) {
          add(*file, words[word], false);
        }
      }
    }
  }

 private:
  Snapshot* snapshot_;
  const Simulator* simulator_;
  std::vector<std::pair<const RecordLayout*, std::uint64_t>> added_;
  bool had_room_ = true;
};

}  // namespace

bool gather_records(Snapshot& snapshot, const Simulator& simulator, const Layout& layout,
                    std::span<const std::uint64_t> focus) {
  Gatherer gatherer(snapshot, simulator);
  for (const std::uint64_t offset : focus) {
    if (const std::optional<WordPlace> place = locate(layout, offset)) {
      gatherer.add(*place->file, place->record, true);
    }
  }
  gatherer.follow_pointers();
  for (const RecordLayout& file : layout) {
    for (RecordId record = 0; record < std::min(file.shape.records, kMostRecordsScanned);
         ++record) {
      gatherer.add(file, record, false);
    }
  }
  gatherer.follow_pointers();
  return gatherer.had_room();
}

Snapshot retake(Snapshot snapshot, const Simulator& simulator) {
  for (auto& record : snapshot) {
    read_words(simulator, record.first, record.second);
  }
  return snapshot;
}

void set_word(Snapshot& snapshot, std::uint64_t offset, Word value) {
  auto record = snapshot.upper_bound(offset);
  if (record == snapshot.begin()) {
    return;
  }
  --record;
  if (const std::uint64_t word = (offset - record->first) / kWordSize;
      word < record->second.size()) {
    record->second[word] = value;
  }
}

}  // namespace cutpoint
