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

/// A dying thread also refuses, so one that refuses must be seen to be alive.
void refuse_if_hidden(const Tracee& tracee) {
  if ((errno == EACCES || errno == EPERM) && tracee.registers()) {
    throw TraceError(
        "a process hides its memory and files from the tracer, as one does that clears "
        "PR_SET_DUMPABLE or whose program may not be read");
  }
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
  // A program mostly uses one descriptor many times, and each read of this tells its present state.
  thread_local std::pair<pid_t, int> opened_for;
  thread_local Descriptor file;
  std::array<char, 128> text{};
  const auto read_text = [&] { return pread(file.get(), text.data(), text.size() - 1, 0) > 0; };
  if (const std::pair wanted(id_, descriptor); opened_for != wanted || !read_text()) {
    opened_for = wanted;
    file = Descriptor(
        open((proc("fdinfo/") + std::to_string(descriptor)).c_str(), O_RDONLY | O_CLOEXEC));
    read_text();
  }
  OpenFileState state;
  if (std::sscanf(text.data(), "pos: %" SCNu64 " flags: %" SCNo64, &state.position, &state.flags) !=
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

std::optional<FileStat> status_at(const std::string& path) {
  FileStat status{};
  return lstat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

std::optional<FileStat> status_behind(const std::string& path) {
  FileStat status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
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
