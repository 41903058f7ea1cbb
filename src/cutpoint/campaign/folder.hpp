#pragma once

#include <set>

#include "cutpoint/campaign/fuzz_target.hpp"

namespace cutpoint::campaign {

struct SavedFind {
  std::string signature{};
  std::string message{};
  bool expected = false;
  bool minimized = false;  ///< by this build
  double found_after = 0;  ///< seconds of its target's fuzzing
  bool confirmed = false;  ///< it has failed under this build
  Cause cause{};
  bool known = false;       ///< in this run
  std::uint64_t count = 1;  ///< of the inputs that failed so

  bool is_unexpected() const { return !expected && !known; }
};

Value write_find(const SavedFind& find);

/// What is known of one target, and is kept between runs.
struct Record {
  Tally tally{};
  std::uint64_t turns = 0;
  double seconds = 0;
  double charge = 0;  ///< the target with the least has the next turn
  bool surveyed = false;
  bool isolated = false;
  std::map<std::string, SavedFind> finds{};  ///< by file name
};

/// A campaign's output folder. Files are made out of sight and then renamed, so that a kill at any
/// moment leaves whole ones. Each failure throws an error that names the path and the cause.
class Folder {
 public:
  /// Takes the folder for this process alone. `build` tells one program from another.
  Folder(std::string path, std::string build);
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  /// Another build's counts say nothing about this one, so of those only the failures are kept.
  Record load(const FuzzTarget& target) const;
  void save(const FuzzTarget& target, const Record& record) const;

  static std::string file_name(const FuzzTarget& target, std::string_view signature);
  std::string failure_path(const std::string& file_name) const;
  void save_find(const std::string& file_name, const Find& find) const;
  /// Moves a reproducer that no longer fails out of the failures. Returns its new path.
  std::string retire(const std::string& file_name) const;

  std::string corpus(const FuzzTarget& target) const;
  /// A new folder for one turn, with `new` and `features` in it for libFuzzer to fill.
  std::string begin_turn();
  /// Moves the turn's new inputs into the corpus, and removes those of `loaded` that libFuzzer
  /// found to add nothing. True if there were any new ones.
  bool harvest(const std::string& turn, const FuzzTarget& target,
               const std::set<std::string>& loaded) const;
  static void end_turn(const std::string& turn);
  void drop_input(const FuzzTarget& target, ByteView input) const;

 private:
  void write(const std::string& name, std::string_view contents) const;

  std::string path_;
  std::string build_;
  int lock_ = -1;
  std::uint64_t turns_ = 0;
};

/// The names of the files in a folder, which need not exist.
std::set<std::string> files_in(const std::string& folder);

}  // namespace cutpoint::campaign
