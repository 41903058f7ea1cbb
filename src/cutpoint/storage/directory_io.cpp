#include "cutpoint/storage/directory_io.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstring>

#include "cutpoint/base/files.hpp"
#include "cutpoint/base/input_error.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/process/child.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kExtentChunk = 64 << 10;
constexpr timespec kLayoutTime{1'577'836'800, 0};  // the start of 2020
constexpr int kOpenBelow = O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;

/// Sorted. Nothing if the directory cannot be listed.
std::optional<std::vector<std::string>> names_in(int directory) {
  std::vector<std::string> names;
  alignas(dirent64) std::array<char, 8192> buffer;
  ssize_t got = 0;
  while ((got = getdents64(directory, buffer.data(), buffer.size())) > 0) {
    for (ssize_t at = 0; at < got;) {
      const auto* entry = reinterpret_cast<const dirent64*>(buffer.data() + at);
      if (std::strcmp(entry->d_name, ".") != 0 && std::strcmp(entry->d_name, "..") != 0) {
        names.emplace_back(entry->d_name);
      }
      at += entry->d_reclen;
    }
  }
  std::sort(names.begin(), names.end());
  return got < 0 ? std::nullopt : std::optional(std::move(names));
}

class DirectoryReader {
 public:
  DirectoryReader(std::string folder, Unreadable unreadable)
      : folder_(std::move(folder)), unreadable_(unreadable) {}

  DirectoryImage read() {
    const Descriptor root(open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    require(static_cast<bool>(root), "");
    read_entries(root.get(), "");
    return std::move(image_);
  }

 private:
  void require(bool succeeded, const std::string& path) const {
    if (!succeeded) {
      fail_on_file(path.empty() ? folder_ : join_path(folder_, printable(path)), "read", errno);
    }
  }

  void read_entries(int directory, const std::string& path) {
    const auto names = names_in(directory);
    require(names.has_value(), path);
    for (const std::string& name : names.value_or(std::vector<std::string>())) {
      heartbeat().beat();
      if (++names_ > kMaxImageInodes || path.size() + name.size() >= PATH_MAX) {
        throw InputError(fmt::format("the directory may hold at most {}, with paths of under {}",
                                     counted(kMaxImageInodes, "file"), counted(PATH_MAX, "byte")));
      }
      read_entry(directory, name.c_str(), join_path(path, name));
    }
  }

  void read_entry(int directory, const char* name, const std::string& path) {
    struct stat status {};
    require(fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0, path);
    const bool is_directory = S_ISDIR(status.st_mode);
    if (!is_directory && !S_ISREG(status.st_mode) && !S_ISLNK(status.st_mode)) {
      return;
    }
    const auto [known, is_new] = seen_.emplace(std::pair(status.st_dev, status.st_ino), 0);
    if (is_new || is_directory) {
      known->second = image_.add({});
    }
    const InodeId id = known->second;
    image_.link(id, path);
    if (S_ISLNK(status.st_mode)) {
      std::array<char, PATH_MAX> target;
      const ssize_t size = readlinkat(directory, name, target.data(), target.size());
      require(size >= 0, path);
      image_[id].kind = InodeKind::symlink;
      image_[id].target.assign(target.data(), static_cast<std::size_t>(size));
    } else if (is_new || is_directory) {
      image_[id].kind = is_directory ? InodeKind::directory : InodeKind::file;
      image_[id].mode = status.st_mode & DirectoryImage::kModeBits;
      const mode_t needed = is_directory ? S_IRUSR | S_IXUSR : S_IRUSR;
      const bool forced = unreadable_ == Unreadable::force && (status.st_mode & needed) != needed &&
                          fchmodat(directory, name, needed, 0) == 0;
      const Descriptor file(openat(directory, name, kOpenBelow));
      require(static_cast<bool>(file), path);
      if (is_directory) {
        read_entries(file.get(), path);
      } else {
        read_bytes(file.get(), static_cast<std::uint64_t>(status.st_size), image_[id].bytes);
      }
      require(!forced || fchmod(file.get(), image_[id].mode) == 0, path);
    }
  }

  void read_bytes(int file, std::uint64_t size, SparseBytes& bytes) {
    read_extents(file, size, [&](std::uint64_t offset, ByteView data) {
      const std::size_t pages = bytes.pages().size();
      bytes.write(offset, data);
      bytes_ += std::min(data.size(), (bytes.pages().size() - pages) * SparseBytes::kPageSize);
      if (bytes_ > kMaxImageBytes) {
        throw InputError(fmt::format("the directory may hold at most {} MiB, not counting zeros",
                                     kMaxImageBytes >> 20U));
      }
    });
    bytes.resize(size);
  }

  std::string folder_;
  Unreadable unreadable_;
  DirectoryImage image_;
  std::map<std::pair<dev_t, ino_t>, InodeId> seen_;
  std::size_t names_ = 0;
  std::uint64_t bytes_ = 0;
};

bool fill_file(int file, const SparseBytes& bytes) {
  Bytes run;
  std::uint64_t start = 0;
  const auto flush = [&] {
    for (ByteView rest = run; !rest.empty();) {
      const ssize_t written = pwrite(file, rest.data(), rest.size(), static_cast<off_t>(start));
      if (written <= 0) {
        return false;
      }
      start += static_cast<std::uint64_t>(written);
      rest = rest.subspan(static_cast<std::size_t>(written));
    }
    run.clear();
    return true;
  };
  for (const auto& [offset, page] : bytes.pages()) {
    if (offset >= start + run.size() + SparseBytes::kPageSize || run.size() >= kExtentChunk) {
      if (!flush()) {
        return false;
      }
      start = offset;
    }
    run.resize(offset - start);
    run.insert(run.end(), page->begin(), page->end());
  }
  return flush() &&
         (start == bytes.size() || ftruncate(file, static_cast<off_t>(bytes.size())) == 0);
}

bool make_inode(int root, const char* path, const Inode& inode) {
  switch (inode.kind) {
    case InodeKind::directory:
      return mkdirat(root, path, S_IRWXU) == 0;
    case InodeKind::symlink:
      return symlinkat(inode.target.c_str(), root, path) == 0;
    case InodeKind::file:
      break;
  }
  const Descriptor file(openat(root, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR));
  const std::array times{kLayoutTime, kLayoutTime};
  return file && fill_file(file.get(), inode.bytes) &&
         fchmod(file.get(), inode.mode & DirectoryImage::kModeBits) == 0 &&
         futimens(file.get(), times.data()) == 0;
}

bool remove_below(int parent, const char* name) {
  if (unlinkat(parent, name, 0) == 0 || errno == ENOENT) {
    return true;
  }
  struct stat status {};
  if (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISDIR(status.st_mode)) {
    return false;
  }
  if ((status.st_mode & S_IRWXU) != S_IRWXU) {
    fchmodat(parent, name, S_IRWXU, 0);
  }
  const Descriptor directory(openat(parent, name, kOpenBelow | O_DIRECTORY));
  for (const std::string& entry : names_in(directory.get()).value_or(std::vector<std::string>())) {
    remove_below(directory.get(), entry.c_str());
  }
  heartbeat().beat();
  return unlinkat(parent, name, AT_REMOVEDIR) == 0;
}

}  // namespace

DirectoryImage read_directory(const std::string& folder, Unreadable unreadable) {
  return DirectoryReader(folder, unreadable).read();
}

// Each name is made exclusively, and an image has names only below its directories. So every path
// here leads through directories that were just made, and through no link.
std::vector<std::uint64_t> lay_out(const DirectoryImage& image, const std::string& folder) {
  const Descriptor root(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  struct stat status {};
  if (fstat(root.get(), &status) != 0) {
    fail_on_file(folder, "open", errno);
  }
  std::vector<std::uint64_t> numbers(image.inode_count());
  numbers[DirectoryImage::kRoot] = status.st_ino;
  std::vector<const char*> first_name(image.inode_count());
  const auto paths = image.walk();
  for (const auto& [path, id] : paths) {
    heartbeat().beat();
    const bool made = first_name[id] != nullptr
                          ? linkat(root.get(), first_name[id], root.get(), path.c_str(), 0) == 0
                          : make_inode(root.get(), path.c_str(), image[id]);
    if (!made || fstatat(root.get(), path.c_str(), &status, AT_SYMLINK_NOFOLLOW) != 0) {
      fail_on_file(join_path(folder, printable(path)), "write", errno);
    }
    first_name[id] = path.c_str();
    numbers[id] = status.st_ino;
  }
  for (auto entry = paths.rbegin(); entry != paths.rend(); ++entry) {
    const Inode& inode = image[entry->second];
    if (inode.kind == InodeKind::directory &&
        fchmodat(root.get(), entry->first.c_str(), inode.mode & DirectoryImage::kModeBits, 0) !=
            0) {
      fail_on_file(join_path(folder, printable(entry->first)), "write", errno);
    }
  }
  return numbers;
}

bool remove_tree(const std::string& path) { return remove_below(AT_FDCWD, path.c_str()); }

Descriptor open_by_force(const std::string& path) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file && errno == EACCES && stat(path.c_str(), &status) == 0 &&
      chmod(path.c_str(), S_IRUSR) == 0) {
    file = Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    chmod(path.c_str(), status.st_mode & ALLPERMS);
  }
  return file;
}

void read_extents(int file, std::uint64_t size,
                  const std::function<void(std::uint64_t offset, ByteView data)>& visit) {
  Bytes chunk(std::min<std::uint64_t>(size, kExtentChunk));
  for (std::uint64_t offset = 0; offset < size;) {
    const off_t data = lseek(file, static_cast<off_t>(offset), SEEK_DATA);
    if (data < 0 && errno == ENXIO) {
      return;
    }
    offset = data < 0 ? offset : static_cast<std::uint64_t>(data) & ~(SparseBytes::kPageSize - 1);
    const ssize_t got = pread(file, chunk.data(), chunk.size(), static_cast<off_t>(offset));
    if (got < 0) {
      throw InputError(fmt::format("cannot read a file: {}", std::strerror(errno)));
    }
    heartbeat().beat();
    visit(offset, ByteView(chunk).first(static_cast<std::size_t>(got)));
    offset += chunk.size();
  }
}

}  // namespace cutpoint
