#include "papers/recovery/os_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "papers/recovery/recovery_error.hpp"

namespace cutpoint {
namespace {

constexpr RecoveryError::Kind kStorage = RecoveryError::Kind::storage;

// Repeats `pread` or `pwrite` until all bytes have moved. Returns 0 or an error number.
template <class Call, class Byte>
int transfer(Call call, int descriptor, Byte* bytes, std::size_t size, std::uint64_t offset) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t moved =
        call(descriptor, bytes + done, size - done, static_cast<off_t>(offset + done));
    if (moved > 0) {
      done += static_cast<std::size_t>(moved);
    } else if (moved == 0 || errno != EINTR) {
      return moved == 0 ? ENODATA : errno;
    }
  }
  return 0;
}

int open_nameless(const std::string& directory) {
  int descriptor = open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  if (descriptor < 0) {  // Some file systems lack O_TMPFILE.
    std::string path = directory + "/recovery-XXXXXX";
    descriptor = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor >= 0) {
      unlink(path.c_str());
    }
  }
  return descriptor;
}

}  // namespace

OsFile::OsFile(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor < 0) {
    const int error = errno;
    throw RecoveryError(kStorage, "cannot open " + name_, error);
  }
}

OsFile::~OsFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

OsFile OsFile::with_size(const std::string& path, std::uint64_t size) {
  struct stat before {};
  const bool existed = stat(path.c_str(), &before) == 0;
  if (before.st_size != 0 && static_cast<std::uint64_t>(before.st_size) != size) {
    throw RecoveryError(kStorage, fmt::format("{} has {} bytes where its records take {}", path,
                                              before.st_size, size));
  }
  OsFile file(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666), path);
  const int error = size == 0 ? 0 : posix_fallocate(file.descriptor_, 0, static_cast<off_t>(size));
  if (error != 0) {
    if (!existed) {
      unlink(path.c_str());
    } else if (before.st_size == 0) {
      file.empty_out();
    }
    throw RecoveryError(kStorage, "cannot make room for " + path, error);
  }
  return file;
}

OsFile OsFile::nameless(const std::string& directory) {
  std::string name = "the recovery file in " + directory;
  const int descriptor = open_nameless(directory);
  return {descriptor, std::move(name)};
}

void OsFile::read(std::uint64_t offset, std::span<Word> out) const {
  auto* bytes = reinterpret_cast<std::uint8_t*>(out.data());
  if (const int error = transfer(pread, descriptor_, bytes, out.size_bytes(), offset)) {
    throw RecoveryError(kStorage, "cannot read " + name_, error);
  }
}

void OsFile::write(std::uint64_t offset, std::span<const Word> words) const {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(words.data());
  if (const int error = transfer(pwrite, descriptor_, bytes, words.size_bytes(), offset)) {
    throw RecoveryError(kStorage, "cannot write " + name_, error);
  }
}

bool OsFile::empty_out() const { return ftruncate(descriptor_, 0) == 0; }

}  // namespace cutpoint
