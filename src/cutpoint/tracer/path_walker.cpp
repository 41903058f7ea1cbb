#include "cutpoint/tracer/path_walker.hpp"

#include <algorithm>

namespace cutpoint::tracer {
namespace {

constexpr int kMostLinksFollowed = 40;  // as in the kernel

}  // namespace

Resolved PathWalker::resolve(const Tracee& tracee, int directory, std::string path,
                             bool follow_last, const LookupObserver& observe) {
  std::string here;  // "" is the root, whose status is never needed
  std::optional<FileStat> status = FileStat{};
  if (!path.starts_with('/')) {
    status = tracee.status_of(directory);
    here = status ? path_of(tracee, directory, *status) : "";
    here = here == "/" ? "" : here;
  }
  int links = 0;
  for (std::size_t start = path.find_first_not_of('/'); start != std::string::npos;) {
    if (!status) {
      return {};
    }
    const std::size_t end = std::min(path.find('/', start), path.size());
    std::string name = path.substr(start, end - start);
    start = path.find_first_not_of('/', end);
    if (name == "..") {
      here.erase(std::min(here.rfind('/'), here.size()));
      status = status_at(here + "/");
    } else if (name != ".") {
      observe(*status, name);
      if (here == "/proc" && (name == "self" || name == "thread-self")) {
        name = std::to_string(tracee.id());
      }
      const std::size_t parent_size = here.size();
      status = look_at(here.append("/").append(name));
      if (status && S_ISLNK(status->st_mode) && (end < path.size() || follow_last)) {
        const std::string target = link_target(here);
        if (here.starts_with("/proc/") && end == path.size()) {
          return {target, status_behind(here)};  // it may be a file with no name
        }
        if (++links > kMostLinksFollowed) {
          return {};
        }
        path.replace(0, end, target);
        start = path.find_first_not_of('/');
        here.erase(target.starts_with('/') ? 0 : parent_size);
        status = here.empty() ? FileStat{} : look_at(here);
      }
    }
  }
  return {here.empty() ? "/" : here, status};
}

void PathWalker::stop_remembering() {
  remembers_ = false;
  directories_.clear();
  paths_.clear();
}

std::optional<FileStat> PathWalker::look_at(const std::string& path) {
  if (const auto known = directories_.find(path); known != directories_.end()) {
    return known->second;
  }
  const std::optional<FileStat> status = status_at(path);
  if (remembers_ && status && S_ISDIR(status->st_mode)) {
    directories_.emplace(path, *status);
  }
  return status;
}

std::string PathWalker::path_of(const Tracee& tracee, int directory, const FileStat& status) {
  const std::pair identity(status.st_dev, status.st_ino);
  if (const auto known = paths_.find(identity); known != paths_.end()) {
    return known->second;
  }
  std::string path = link_target(tracee.proc_descriptor(directory));
  // Another thread may have changed the descriptor since its status was taken.
  if (const std::optional<FileStat> named = remembers_ ? look_at(path) : std::nullopt;
      named && S_ISDIR(named->st_mode)) {
    paths_.emplace(std::pair(named->st_dev, named->st_ino), path);
  }
  return path;
}

}  // namespace cutpoint::tracer
