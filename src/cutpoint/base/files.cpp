#include "cutpoint/base/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>

#include "cutpoint/base/input_error.hpp"

namespace cutpoint {
namespace {

namespace fs = std::filesystem;

class OpenFile {
 public:
  OpenFile(const std::string& path, int flags)
      : file_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  ~OpenFile() { close(file_); }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  int get() const { return file_; }

  bool write_all(std::string_view rest) const {
    while (file_ >= 0 && !rest.empty()) {
      const ssize_t written = write(file_, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) {
        return false;
      }
      rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    return file_ >= 0;
  }

 private:
  int file_;
};

[[noreturn]] void too_large(const std::string& path, std::uint64_t max_size) {
  throw InputError(
      fmt::format("{}: the file is larger than the limit of {} MiB", path, max_size >> 20U));
}

}  // namespace

void fail_on_file(const std::string& path, const char* action, int error) {
  throw InputError(fmt::format("{}: cannot {} it: {}", path, action, std::strerror(error)));
}

std::string read_file(const std::string& path, std::uint64_t max_size) {
  const OpenFile file(path, O_RDONLY);
  if (file.get() < 0) {
    fail_on_file(path, "read", errno);
  }
  std::error_code unknown;
  if (const std::uint64_t size = fs::file_size(path, unknown); !unknown && size > max_size) {
    too_large(path, max_size);
  }
  std::string contents;
  std::array<char, 65536> buffer;
  for (ssize_t got = 0; (got = read(file.get(), buffer.data(), buffer.size())) != 0;) {
    if (got < 0 && errno != EINTR) {
      fail_on_file(path, "read", errno);
    }
    contents.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
    if (contents.size() > max_size) {  // a pipe has no size to ask for
      too_large(path, max_size);
    }
  }
  return contents;
}

void write_file_atomically(const std::string& path, std::string_view contents) {
  std::error_code error;
  if (fs::is_other(path, error) || path == "/dev/stdout" || path == "/dev/stderr") {
    // A stream is written to and not replaced, even where it leads to a file.
    if (!OpenFile(path, O_WRONLY | O_APPEND).write_all(contents)) {
      fail_on_file(path, "write", errno);
    }
    return;
  }
  fs::path target = fs::absolute(path, error);
  if (const fs::path real = fs::canonical(target, error); !error) {
    target = real;  // a symbolic link stays one
  }
  if (fs::create_directories(target.parent_path(), error); error) {
    fail_on_file(path, "write", error.value());
  }
  std::array<char, 32> host{};  // shards on several machines may share a folder
  gethostname(host.data(), host.size() - 1);
  const fs::path partial =
      target.parent_path() / fmt::format(".partial-{}-{}", safe_file_name(host.data()), getpid());
  const OpenFile file(partial, O_WRONLY | O_CREAT | O_TRUNC);
  if (!file.write_all(contents) || fsync(file.get()) != 0 ||
      std::rename(partial.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(partial.c_str());
    fail_on_file(path, "write", cause);
  }
  fsync(OpenFile(target.parent_path(), O_RDONLY | O_DIRECTORY).get());
}

std::vector<std::string> find_json_files(const std::string& path) {
  std::error_code error;
  if (!fs::is_directory(path, error)) {
    return {path};
  }
  std::vector<std::string> files;
  for (fs::recursive_directory_iterator
           entry(path, fs::directory_options::follow_directory_symlink, error),
       end;
       !error && entry != end; entry.increment(error)) {
    std::error_code unknown;
    if (entry->path().filename().native().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (strcasecmp(entry->path().extension().c_str(), ".json") == 0 &&
               !entry->is_directory(unknown)) {
      files.push_back(entry->path());
    }
  }
  if (error) {
    fail_on_file(path, "search", error.value());
  }
  if (files.empty()) {
    throw InputError(path + ": the folder holds no specs or reproducers: no *.json file is in it");
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::string safe_file_name(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::string name;
  for (const char letter : text.substr(0, kLongest)) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_') {
      name += letter;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  name.erase(name.find_last_not_of('-') + 1);
  return name.empty() ? "unnamed" : name;
}

std::string stem_of(const std::string& path) { return fs::path(path).stem(); }

}  // namespace cutpoint
