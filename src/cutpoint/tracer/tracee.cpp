#include "cutpoint/tracer/tracee.hpp"

#include <fcntl.h>
#include <sys/ptrace.h>
#include <sys/uio.h>
#include <sys/user.h>

#include <algorithm>
#include <cinttypes>
#include <climits>
#include <cstring>
#include <fstream>

#include "cutpoint/base/descriptor.hpp"
#include "cutpoint/tracer/tracer.hpp"

namespace cutpoint::tracer {
namespace {

constexpr int kMostLinksFollowed = 40;  // as in the kernel

/// A dying thread also refuses, so one that refuses must be seen to be alive.
void refuse_if_hidden(const Tracee& tracee) {
  if ((errno == EACCES || errno == EPERM) && tracee.registers()) {
    throw TraceError(
        "a process hides its memory and files from the tracer, as one does that clears "
        "PR_SET_DUMPABLE or whose program may not be read");
  }
}

std::optional<FileStat> status_behind(const std::string& path) {
  FileStat status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

/// Most of a short program's calls load its libraries, so the folders on the way there are
/// remembered. Only the system's own are, which no command makes or removes.
std::optional<FileStat> status_on_the_way(const std::string& path) {
  constexpr auto kFolders = std::to_array<std::string_view>(
      {"/usr", "/usr/lib", "/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/bin", "/usr/share",
       "/lib", "/lib64", "/bin", "/etc", "/dev", "/proc"});
  static const auto statuses = [&] {
    std::array<std::optional<FileStat>, kFolders.size()> all;
    std::ranges::transform(kFolders, all.begin(),
                           [](std::string_view folder) { return status_at(std::string(folder)); });
    return all;
  }();
  const auto* const known = std::ranges::find(kFolders, path);
  return known != kFolders.end() ? statuses.at(static_cast<std::size_t>(known - kFolders.begin()))
                                 : status_at(path);
}

}  // namespace

std::string Tracee::proc(std::string_view entry) const {
  return ("/proc/" + std::to_string(id_) + "/").append(entry);
}

std::string Tracee::proc_descriptor(int descriptor) const {
  return descriptor == AT_FDCWD ? proc("cwd") : proc("fd/") + std::to_string(descriptor);
}

#ifdef __x86_64__

std::optional<Registers> Tracee::registers() const {
  user_regs_struct all{};
  if (ptrace(PTRACE_GETREGS, id_, nullptr, &all) != 0) {
    return std::nullopt;
  }
  return Registers{static_cast<long>(all.orig_rax),
                   {all.rdi, all.rsi, all.rdx, all.r10, all.r8, all.r9},
                   static_cast<std::int64_t>(all.rax),
                   all.rip,
                   all.rsp,
                   all.rbp};
}

void Tracee::skip_call(std::int64_t result) const {
  ptrace(PTRACE_POKEUSER, id_, offsetof(user_regs_struct, orig_rax), -1L);
  ptrace(PTRACE_POKEUSER, id_, offsetof(user_regs_struct, rax), result);
}

#else  // seccomp_program has refused before any thread stops

std::optional<Registers> Tracee::registers() const { return std::nullopt; }
void Tracee::skip_call(std::int64_t /*result*/) const {}

#endif

bool Tracee::read(std::uint64_t address, std::span<std::uint8_t> out) const {
  const iovec here{out.data(), out.size()};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): it points into another process
  const iovec there{reinterpret_cast<void*>(address), out.size()};
  const ssize_t got = process_vm_readv(id_, &here, 1, &there, 1, 0);
  if (got < 0) {
    refuse_if_hidden(*this);
  }
  return got == std::ssize(out);
}

std::optional<std::string> Tracee::read_path(std::uint64_t address) const {
  constexpr std::size_t kChunk = 256;  // divides a page, so that no read runs into an unmapped one
  std::string path;
  while (path.size() < PATH_MAX) {
    std::array<std::uint8_t, kChunk> chunk;
    const std::size_t size = kChunk - (address + path.size()) % kChunk;
    if (!read(address + path.size(), std::span(chunk).first(size))) {
      break;
    }
    const char* text = reinterpret_cast<const char*>(chunk.data());
    const std::size_t length = strnlen(text, size);
    path.append(text, length);
    if (length < size) {
      return path;
    }
  }
  return std::nullopt;
}

std::optional<FileStat> Tracee::status_of(int descriptor) const {
  const std::optional<FileStat> status = status_behind(proc_descriptor(descriptor));
  if (!status) {
    refuse_if_hidden(*this);
  }
  return status;
}

std::optional<OpenFileState> Tracee::state_of(int descriptor) const {
  const std::string path = proc("fdinfo/") + std::to_string(descriptor);
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::array<char, 128> text{};
  OpenFileState state;
  if (!file || ::read(file.get(), text.data(), text.size() - 1) <= 0 ||
      std::sscanf(text.data(), "pos: %" SCNu64 " flags: %" SCNo64, &state.position, &state.flags) !=
          2) {
    return std::nullopt;
  }
  return state;
}

std::vector<MemoryRegion> Tracee::regions() const {
  std::vector<MemoryRegion> regions;
  std::ifstream maps(proc("maps"));
  for (std::string line; std::getline(maps, line);) {
    MemoryRegion region;
    std::array<char, 5> access{};
    int path_start = 0;
    if (std::sscanf(line.c_str(), "%" SCNx64 "-%" SCNx64 " %4s %" SCNx64 " %*s %" SCNu64 " %n",
                    &region.start, &region.end, access.data(), &region.offset, &region.inode,
                    &path_start) == 5) {
      region.executable = access[2] == 'x';
      region.shared = access[3] == 's';
      region.path = line.substr(static_cast<std::size_t>(path_start));
      regions.push_back(std::move(region));
    }
  }
  return regions;
}

Resolved Tracee::resolve(int directory, std::string path, bool follow_last,
                         const LookupObserver& observe) const {
  std::string here;  // "" is the root, whose status is never needed
  std::optional<FileStat> status = FileStat{};
  if (!path.starts_with('/')) {
    status = status_of(directory);
    here = link_target(proc_descriptor(directory));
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
        name = std::to_string(id_);
      }
      const std::size_t parent_size = here.size();
      status = status_on_the_way(here.append("/").append(name));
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
        status = here.empty() ? FileStat{} : status_at(here);
      }
    }
  }
  return {here.empty() ? "/" : here, status};
}

std::optional<FileStat> status_at(const std::string& path) {
  FileStat status{};
  return lstat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

std::string link_target(const std::string& path) {
  std::array<char, PATH_MAX> target;
  const ssize_t size = readlink(path.c_str(), target.data(), target.size());
  return {target.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

std::optional<std::string> path_below(std::string_view folder, std::string_view path) {
  if (folder.empty() || !path.starts_with(folder) ||
      (path.size() > folder.size() && path[folder.size()] != '/')) {
    return std::nullopt;
  }
  return std::string(path.substr(std::min(path.size(), folder.size() + 1)));
}

}  // namespace cutpoint::tracer
