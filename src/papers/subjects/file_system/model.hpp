#pragma once

#include <map>

#include "cutpoint/api/operation.hpp"
#include "papers/subjects/file_system/types.hpp"

namespace cutpoint::file_system {

/// Files as lists of words, and what restart promises. Each word that is written names its file:
/// value 7 in file 2 is the word 3007.
struct DirectoryModel {
  enum class Kind : std::uint8_t {
    catalogue,
    write,
    update,
    destroy,
    prune,
    open,
    close,
    insert,
    read,
    lock,
    unlock
  };

  struct Op {
    Kind kind;
    FileId file = 0;
    Word at = 0;
    Word data = 0;
  };

  struct File {
    std::vector<Word> data{};
    bool catalogued = false;
    bool open = false;
    bool locked = false;

    bool operator==(const File&) const = default;
  };

  struct State {
    std::map<FileId, File> files{};
    /// In a subject's contents alone: the free blocks, and each file's.
    std::vector<Block> accounted{};

    bool operator==(const State&) const = default;
  };

  std::uint32_t files = 0;
  std::uint32_t blocks = 0;
  /// False promises only a consistent data base in which no file shows another's data.
  bool keeps_files = true;

  std::vector<Operation<Op>> operations() const;
  static Reply apply(State& state, const Op& op);
  static bool worth_trying(const State& state, const Op& op);
  static bool agrees(const State& model, const State& contents) {
    return model.files == contents.files;
  }
  /// `allowed` has every state since the last global update.
  State after_recovery(std::span<const State> allowed, const State& contents) const;
};

std::string to_text(const DirectoryModel::State& state);

}  // namespace cutpoint::file_system
