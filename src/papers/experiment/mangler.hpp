#pragma once

#include <functional>
#include <string_view>

#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/record_file.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/experiment/mangle_table.hpp"

namespace cutpoint {

enum class MangleKind : std::uint8_t {
  uniform,  ///< Changes a word of the record, each as likely as the next.
  skewed,   ///< Changes word i of n with probability (2(n - i) - 1) / n².
  listed,   ///< Changes one of the words that `MangledFile::list_words` gives.
  refuse,   ///< Drops the write.
  crash,    ///< Drops it and every later write to a file of this kind, until `lift_crash`.
};

constexpr std::string_view name_of(MangleKind kind) {
  switch (kind) {
    case MangleKind::uniform:
      return "uniform";
    case MangleKind::skewed:
      return "skewed";
    case MangleKind::listed:
      return "listed";
    case MangleKind::refuse:
      return "refuse";
    case MangleKind::crash:
      return "crash";
  }
  return {};
}

/// How one file is damaged.
struct MangledFile {
  RecordShape shape;
  MangleKind kind = MangleKind::uniform;
  double probability = 0;  ///< of a mangle, at each write
  Word range = 1;          ///< a word is changed by adding a number from -range to range, not 0
  std::function<std::vector<std::uint32_t>(RecordId)> list_words{};
  std::vector<std::uint32_t> only_words{};  ///< if any, `listed` changes no others
};

/// Damages records as they are written to main or external storage. It works while it is the
/// simulator's hook, and the same seed and writes give the same damage. It never changes a word
/// that is damaged already, so that two mangles are two errors.
class Mangler final : public AccessHook {
 public:
  Mangler(Simulator& simulator, std::vector<MangledFile> files, std::uint64_t seed);

  bool before_write(std::uint64_t offset, ByteView data) override;
  void after_write(std::uint64_t offset, ByteView data) override;

  /// What reading a record and writing it back would do: perhaps change one of its words.
  void rewrite(std::size_t file, RecordId record);

  bool crashed() const { return crashed_; }
  void lift_crash() { crashed_ = false; }

  /// Mangles so far. A crash is one, however many writes it drops.
  std::uint64_t count() const { return count_; }
  MangleTable& table() { return table_; }

 private:
  const MangledFile* file_at(std::uint64_t offset) const;
  bool drops_write(const MangledFile& file);
  void change_word(const MangledFile& file, RecordId record);
  std::optional<std::uint32_t> choose_word(const MangledFile& file, RecordId record);
  void note_write(std::uint64_t offset, ByteView data);

  Simulator* simulator_;
  std::vector<MangledFile> files_;
  Random random_;
  MangleTable table_;
  std::uint64_t count_ = 0;
  bool crashed_ = false;
};

}  // namespace cutpoint
