#pragma once

#include <map>
#include <memory>
#include <optional>

#include "cutpoint/process/call_stack.hpp"

struct Dwfl;
struct Dwfl_Module;

namespace cutpoint::tracer {

/// How to get from a frame to its caller's, on x86-64. The default follows frame pointers.
struct UnwindRule {
  bool is_outermost = false;
  bool from_frame_pointer = true;  ///< or from the stack pointer
  std::int64_t distance = 16;      ///< from that to the caller's stack pointer
  /// From the caller's stack pointer to where its frame pointer is saved; nothing if it is intact.
  std::optional<std::int64_t> saved_frame_pointer = -16;
};

/// An executable or a shared library. An offset counts from where its first page is mapped.
class ProgramFile {
 public:
  /// Null if it cannot be read, or this build has no libdw. Files are opened once for a process.
  static std::shared_ptr<ProgramFile> open(const std::string& path, std::uint64_t inode);

  explicit ProgramFile(const std::string& path);

  bool is_system_library() const;
  const UnwindRule& rule_at(std::uint64_t offset);
  /// Where there is no symbol, the file's own name stands for the function.
  const CallStack& frames_at(std::uint64_t offset);

 private:
  std::uint64_t address_of(std::uint64_t offset) const;

  std::string name_;
  std::shared_ptr<Dwfl> session_;
  Dwfl_Module* module_ = nullptr;
  std::map<std::uint64_t, UnwindRule> rules_;
  std::map<std::uint64_t, CallStack> frames_;
};

}  // namespace cutpoint::tracer
