#pragma once

#include "cutpoint/api/layout.hpp"
#include "papers/experiment/file_cluster.hpp"
#include "papers/experiment/mangler.hpp"

namespace cutpoint::experiment {

/// The records and structural words of an undamaged instance, from its damage sites. It knows no
/// structure, so it serves for any combination of them.
class Survey {
 public:
  Survey(const Layout& layout, std::span<const DamageSite> sites);

  /// In order.
  const std::vector<FileRecord>& records() const { return records_; }
  bool is_structural(std::uint64_t offset) const;
  /// Makes each file's `list_words` give the structural words. The files must not outlive this.
  std::vector<MangledFile> listing_words_of(std::vector<MangledFile> files) const;

  /// Whether pointers lead from the headers, which are the records of the `empty` instance, to
  /// every record. A path may mix the pointers of a compound's parts, but stays in the instance.
  bool is_connected(const Simulator& image, const Survey& empty) const;

 private:
  static constexpr std::uint32_t kOutside = ~std::uint32_t{0};

  struct Node {
    std::vector<std::uint32_t> words;
    std::vector<std::uint64_t> pointers;  ///< their offsets
  };

  std::uint32_t index_of(FileRecord record) const {
    const std::vector<std::uint32_t>& indexes = indexes_[record.file];
    return record.record < indexes.size() ? indexes[record.record] : kOutside;
  }

  std::vector<std::uint64_t> offsets_;
  std::vector<FileRecord> records_;
  std::vector<Node> nodes_;                          ///< one for each of `records_`
  std::vector<std::vector<std::uint32_t>> indexes_;  ///< into both, by file and record
};

}  // namespace cutpoint::experiment
