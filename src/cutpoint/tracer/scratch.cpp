#include "cutpoint/tracer/scratch.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include <chrono>
#include <filesystem>
#include <thread>

#include "cutpoint/base/files.hpp"
#include "cutpoint/process/child.hpp"
#include "cutpoint/storage/directory_io.hpp"

namespace cutpoint::tracer {
namespace {

constexpr std::string_view kScratchPrefix = "cutpoint-scratch-";
constexpr std::uint64_t kRoomWanted = std::uint64_t{2} << 30U;

std::string scratch_parent() {
  if (const char* chosen = std::getenv("TMPDIR"); chosen != nullptr && *chosen != '\0') {
    return chosen;
  }
  struct statvfs memory {};
  const bool usable = statvfs("/dev/shm", &memory) == 0 && (memory.f_flag & ST_NOEXEC) == 0 &&
                      memory.f_bavail * memory.f_frsize >= kRoomWanted &&
                      access("/dev/shm", W_OK) == 0;
  return usable ? "/dev/shm" : "/tmp";
}

/// Nothing if it is not a directory of ours, or is in use, or has just been removed.
Descriptor claim_folder(const std::string& path) {
  Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
  struct stat status {};
  const bool claimed = folder && fstat(folder.get(), &status) == 0 && status.st_uid == geteuid() &&
                       flock(folder.get(), LOCK_EX | LOCK_NB) == 0 &&
                       access(path.c_str(), F_OK) == 0;
  return claimed ? std::move(folder) : Descriptor();
}

void remove_abandoned(const std::string& parent) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(parent, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with(kScratchPrefix) && name.size() == kScratchPrefix.size() + 6) {
      if (const Descriptor lock = claim_folder(entry->path())) {
        remove_tree(entry->path());
      }
    }
  }
}

}  // namespace

ScratchSpace::ScratchSpace() : owner_(getpid()) {
  std::error_code error;
  const std::string parent = std::filesystem::canonical(scratch_parent(), error);
  if (error) {
    fail_on_file(scratch_parent(), "make a scratch folder in", error.value());
  }
  remove_abandoned(parent);
  // Until it is locked, another run may take it for abandoned.
  for (int tries = 0; !lock_; ++tries) {
    path_ = fmt::format("{}/{}XXXXXX", parent, kScratchPrefix);
    if (tries == 10 || mkdtemp(path_.data()) == nullptr) {
      fail_on_file(parent, "make a scratch folder in", errno);
    }
    lock_ = claim_folder(path_);
  }
}

ScratchSpace::~ScratchSpace() {
  if (getpid() == owner_) {
    remove_tree(path_);
  }
}

WorkFolder::WorkFolder(const ScratchSpace& scratch, Choice choice) {
  for (unsigned number = 0; path_.empty(); ++number) {
    const std::string name = fmt::format("{}/{:04}", scratch.path(), number);
    lock_ = Descriptor(open((name + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
    if (!lock_) {
      fail_on_file(name + ".lock", "write", errno);
    }
    if (choice == Choice::first) {
      wait_for_lock(lock_.get());
    }
    if (flock(lock_.get(), LOCK_EX | LOCK_NB) == 0) {
      // It has a parent of its own, so that what a program leaves beside it is cleared too.
      path_ = name + "/dir";
      is_first_ = number == 0;
      if (!remove_tree(name) || mkdir(name.c_str(), 0700) != 0 || mkdir(path_.c_str(), 0755) != 0) {
        fail_on_file(path_, "write", errno);
      }
    }
  }
}

void wait_for_lock(int file) {
  while (flock(file, LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK && errno != EINTR) {
      fail_on_file("the scratch folder", "lock", errno);
    }
    heartbeat().beat();
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
}

}  // namespace cutpoint::tracer
