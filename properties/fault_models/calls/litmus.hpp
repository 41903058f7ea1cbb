#pragma once

#include <array>
#include <ostream>

#include "fault_models/calls/calls.hpp"

namespace cutpoint::calls {

inline const std::array<std::string, 6> kProfiles{"posix",        "ext4", "ext4-writeback",
                                                  "ext4-journal", "xfs",  "btrfs"};

/// A short program, an outcome of a power cut after it, and the profiles that allow that outcome.
struct Litmus {
  std::string name;
  std::string calls;
  bool (*is_outcome)(const Image& image);
  std::set<std::string> possible_on;
  std::string before = "create f; write f 0 2500 a; mkdir d";
};

inline std::ostream& operator<<(std::ostream& out, const Litmus& litmus) {
  return out << litmus.calls;
}

inline bool has(const Image& image, const std::string& path, const std::string& description) {
  return image.contains(path) && image.at(path) == description;
}

/// The table of docs/file-systems.md.
inline std::vector<Litmus> litmus_tests() {
  const std::set<std::string> all(kProfiles.begin(), kProfiles.end());
  std::set<std::string> all_but_journal = all;
  all_but_journal.erase("ext4-journal");
  return {
      {"RemoveThenCreateElsewhere",
       "remove f; create d/g; fsync d/g",
       [](const Image& image) { return image.contains("f") && image.contains("d/g"); },
       {"posix", "btrfs"}},
      {"ReplaceByRename", "create t; write t 0 2500 b; rename t f; fsync .",
       [](const Image& image) { return has(image, "f", ""); }, all_but_journal},
      {"CreateByRename", "create t; write t 0 2500 b; rename t g; fsync .",
       [](const Image& image) { return has(image, "g", ""); }, all_but_journal},
      {"ReplaceByTruncate", "truncate f 0; write f 0 2500 b",
       [](const Image& image) { return has(image, "f", ""); }, all},
      {"AppendEndsInZeros",
       "write f 2500 2500 b",
       [](const Image& image) {
         const std::string& runs = image.at("f");
         return runs.at(runs.rfind('*') - 1) == '0';
       },
       {"posix", "ext4", "ext4-writeback"}},
      {"AppendThenSyncAnother", "write f 2500 2500 b; create g; write g 0 2500 c; fsync g",
       [](const Image& image) {
         return has(image, "g", "c*2500") && image.at("f").find('b') == std::string::npos;
       },
       all_but_journal},
      {"SyncedFileIsAbsent",
       "create g; write g 0 2500 b; fsync g",
       [](const Image& image) { return !image.contains("g"); },
       {"posix"}},
      {"RenameIsNotSynced", "create t; write t 0 2500 b; fsync t; rename t f",
       [](const Image& image) { return has(image, "f", "a*2500"); }, all},
      {"OverwritesOutOfOrder", "write f 36864 4096 b; write f 0 4096 c",
       [](const Image& image) { return has(image, "f", "c*4096 a*36864"); }, all_but_journal,
       "create f; write f 0 40960 a"},
      {"SyncFileRange", "write f 2500 2500 b; writeback f",
       [](const Image& image) { return has(image, "f", "a*2500"); }, all},
  };
}

}  // namespace cutpoint::calls
