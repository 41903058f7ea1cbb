#pragma once

#include <algorithm>
#include <optional>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint {

/// A word that does not hold what its owner last wrote there.
struct Mangle {
  std::uint64_t offset = 0;
  Word true_value = 0;
  Word value = 0;

  bool operator==(const Mangle&) const = default;
};

/// The damage that is on a device now, oldest first. It is for whoever judges an experiment, and
/// never for a detector or a corrector. It is small, so copying it is the way to save it.
class MangleTable {
 public:
  /// Damage turned `from` into `to`. A word that was damaged already keeps its true value.
  void record_change(std::uint64_t offset, Word from, Word to) {
    record_write(offset, true_value(offset).value_or(from), to);
  }

  /// The owner wrote `intended`, and the word holds `stored`. If they are equal it is whole again.
  void record_write(std::uint64_t offset, Word intended, Word stored) {
    std::erase_if(mangles_, [offset](const Mangle& mangle) { return mangle.offset == offset; });
    if (intended != stored) {
      mangles_.push_back({offset, intended, stored});
    }
  }

  /// Nothing if the word is not damaged.
  std::optional<Word> true_value(std::uint64_t offset) const {
    const auto found = std::find_if(mangles_.begin(), mangles_.end(),
                                    [offset](const Mangle& each) { return each.offset == offset; });
    return found == mangles_.end() ? std::nullopt : std::optional(found->true_value);
  }

  const std::vector<Mangle>& mangles() const { return mangles_; }
  std::size_t size() const { return mangles_.size(); }
  bool empty() const { return mangles_.empty(); }
  void clear() { mangles_.clear(); }

  bool operator==(const MangleTable&) const = default;

 private:
  std::vector<Mangle> mangles_;
};

}  // namespace cutpoint
