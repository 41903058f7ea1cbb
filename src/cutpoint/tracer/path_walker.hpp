#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "cutpoint/tracer/tracee.hpp"

namespace cutpoint::tracer {

/// What a path names.
struct Resolved {
  std::string path{};  ///< absolute and free of links; empty for a dead end
  std::optional<FileStat> status{};
};

/// Walks the paths of one traced program as the kernel is about to. Most of them lead through the
/// same few directories, so it remembers those.
class PathWalker {
 public:
  /// Told of each name that is looked up, with the status of the directory that is searched.
  using LookupObserver = std::function<void(const FileStat& directory, std::string_view name)>;

  /// `directory` may be AT_FDCWD.
  Resolved resolve(const Tracee& tracee, int directory, std::string path, bool follow_last,
                   const LookupObserver& observe);

  /// A directory is about to be moved or removed. There is no telling when that is done, so
  /// nothing is remembered from here on.
  void stop_remembering();

 private:
  std::optional<FileStat> look_at(const std::string& path);
  std::string path_of(const Tracee& tracee, int directory, const FileStat& status);

  bool remembers_ = true;
  std::unordered_map<std::string, FileStat> directories_;
  std::map<std::pair<dev_t, ino_t>, std::string> paths_;
};

}  // namespace cutpoint::tracer
