#include "cutpoint/tracer/unwinder.hpp"

#include <algorithm>
#include <cstring>

#include "cutpoint/tracer/program_file.hpp"

namespace cutpoint::tracer {
namespace {

constexpr std::size_t kFramesKept = 12;
constexpr std::size_t kFramesWalked = 40;

/// A thread's stack, read a page at a time.
class StackMemory {
 public:
  explicit StackMemory(const Tracee& tracee) : tracee_(&tracee) {}

  /// 0 if it cannot be read.
  std::uint64_t word_at(std::uint64_t address) {
    std::uint64_t word = 0;
    const std::uint64_t start = address - address % page_.size();
    if (address % sizeof word != 0 || start == 0) {
      return 0;
    }
    if (start != start_) {
      start_ = tracee_->read(start, page_) ? start : 0;
    }
    if (start == start_) {
      std::memcpy(&word, &page_[address - start], sizeof word);
    }
    return word;
  }

 private:
  const Tracee* tracee_;
  std::array<std::uint8_t, 4096> page_;
  std::uint64_t start_ = 0;
};

/// A static program holds its own copy of the C library, or of Go's, and all its calls pass there.
bool is_runtime(const StackFrame& frame) {
  constexpr auto kPrefixes = std::to_array<std::string_view>(
      {"__", "_IO_", "syscall.", "internal/", "runtime/internal/", "os."});
  constexpr auto kNames = std::to_array<std::string_view>(
      {"chmod",     "fallocate", "fchmod", "fclose",   "fdatasync", "fflush",       "fsync",
       "ftruncate", "fwrite",    "link",   "linkat",   "mkdir",     "new_do_write", "open",
       "open64",    "openat",    "pwrite", "pwrite64", "rename",    "renameat",     "renameat2",
       "rmdir",     "symlink",   "unlink", "unlinkat", "write",     "writev",       "ftruncate64"});
  const std::string_view name =
      std::string_view(frame.function).substr(0, frame.function.find('+'));
  return std::ranges::any_of(kPrefixes, [&](auto prefix) { return name.starts_with(prefix); }) ||
         (frame.file.empty() && std::ranges::find(kNames, name) != kNames.end());
}

}  // namespace

std::uint32_t Unwinder::capture(const Tracee& tracee, const Registers& registers,
                                std::vector<CallStack>& stacks) {
  StackMemory memory(tracee);
  std::vector<Location> locations;
  std::uint64_t next = registers.instruction;
  std::uint64_t stack = registers.stack;
  std::uint64_t frame = registers.frame;
  for (std::size_t walked = 0; walked < kFramesWalked && locations.size() < kFramesKept; ++walked) {
    const Code* code = next == 0 ? nullptr : code_at(tracee, next - 1);  // within the call
    if (code == nullptr) {
      break;
    }
    const std::uint64_t offset = next - 1 - code->base;
    const UnwindRule rule = code->file ? code->file->rule_at(offset) : UnwindRule();
    if (code->file && !code->file->is_system_library()) {
      locations.emplace_back(code->file, offset);
    }
    const std::uint64_t caller =
        (rule.from_frame_pointer ? frame : stack) + static_cast<std::uint64_t>(rule.distance);
    if (rule.is_outermost || caller <= stack) {
      break;
    }
    if (rule.saved_frame_pointer) {
      frame = memory.word_at(caller + static_cast<std::uint64_t>(*rule.saved_frame_pointer));
    }
    next = memory.word_at(caller - sizeof next);
    stack = caller;
  }
  const auto [entry, is_new] =
      known_.try_emplace(std::move(locations), static_cast<std::uint32_t>(stacks.size()));
  if (is_new) {
    CallStack& named = stacks.emplace_back();
    for (const auto& [file, offset] : entry->first) {
      const CallStack& frames = file->frames_at(offset);
      named.insert(named.end(), frames.begin(), frames.end());
    }
    if (const auto own = std::ranges::find_if_not(named, is_runtime); own != named.end()) {
      named.erase(named.begin(), own);
    }
  }
  return entry->second;
}

const Unwinder::Code* Unwinder::code_at(const Tracee& tracee, std::uint64_t address) {
  std::vector<Code>& all = code_[tracee.id()];
  const auto find = [&]() -> Code* {
    for (Code& code : all) {
      if (address >= code.region.start && address < code.region.end) {
        return &code;
      }
    }
    return nullptr;
  };
  if (find() == nullptr) {
    all.clear();
    std::map<std::uint64_t, std::uint64_t> bases;  // by inode
    for (MemoryRegion& region : tracee.regions()) {
      if (region.offset == 0) {
        bases[region.inode] = region.start;
      }
      if (region.executable) {
        const std::uint64_t base = bases[region.inode];
        all.push_back({std::move(region), base});
      }
    }
  }
  Code* code = find();
  if (code != nullptr && code->region.path.starts_with('/')) {
    code->file = ProgramFile::open(std::exchange(code->region.path, {}), code->region.inode);
  }
  return code;
}

}  // namespace cutpoint::tracer
