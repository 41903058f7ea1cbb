#pragma once

#include <utility>
#include <vector>

#include "cutpoint/storage/record_file.hpp"

namespace cutpoint {

/// Maps the changed records to numbers. Every read of a recoverable file looks here, and
/// `unordered_map` would divide for each look-up and allocate for each entry.
class RecordIndex {
 public:
  static constexpr std::uint32_t kAbsent = ~std::uint32_t{0};

  bool empty() const { return size_ == 0; }
  std::uint32_t find(RecordId record) const { return cells_[locate(record)].value; }

  /// After this the next `set` cannot fail.
  void make_room() {
    if (size_ >= mask_ / 4) [[unlikely]] {
      grow();
    }
  }

  void set(RecordId record, std::uint32_t value) {
    Cell& cell = cells_[locate(record)];
    size_ += cell.record == kNullRecord ? 1 : 0;
    cell = {record, value};
  }

  void erase(RecordId record) {
    std::size_t hole = locate(record);
    for (std::size_t at = next(hole); cells_[at].record != kNullRecord; at = next(at)) {
      // A cell whose search passes over the hole moves into it.
      if (((at - home(cells_[at].record)) & mask_) >= ((at - hole) & mask_)) {
        cells_[hole] = cells_[at];
        hole = at;
      }
    }
    cells_[hole] = {};
    --size_;
  }

 private:
  struct Cell {
    RecordId record = kNullRecord;
    std::uint32_t value = kAbsent;
  };
  static constexpr unsigned kFirstBits = 8;

  std::size_t home(RecordId record) const { return (record * 0x9E3779B97F4A7C15U) >> shift_; }
  std::size_t next(std::size_t at) const { return (at + 1) & mask_; }

  std::size_t locate(RecordId record) const {
    std::size_t at = home(record);
    while (cells_[at].record != kNullRecord && cells_[at].record != record) {
      at = next(at);
    }
    return at;
  }

  void grow() {
    const std::vector<Cell> old = std::exchange(cells_, std::vector<Cell>(cells_.size() * 2));
    mask_ = cells_.size() - 1;
    --shift_;
    for (const Cell& cell : old) {
      if (cell.record != kNullRecord) {
        cells_[locate(cell.record)] = cell;
      }
    }
  }

  std::vector<Cell> cells_ = std::vector<Cell>(std::size_t{1} << kFirstBits);
  std::size_t mask_ = cells_.size() - 1;
  std::size_t size_ = 0;
  unsigned shift_ = 64 - kFirstBits;
};

}  // namespace cutpoint
