#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cutpoint/process/wire.hpp"

namespace cutpoint {

/// What is not known is empty, or 0.
struct StackFrame {
  std::string function{};
  std::string file{};
  std::uint32_t line = 0;
  /// From the start of the function, so that edits elsewhere do not change it: in lines, or
  /// without line tables in bytes.
  std::int64_t offset = 0;
  std::uintptr_t address = 0;  ///< in this process, for a frame that `resolve` has yet to name

  bool operator==(const StackFrame&) const = default;
};
CUTPOINT_WIRE_MEMBERS(StackFrame, function, file, line, offset, address)

/// Innermost first.
using CallStack = std::vector<StackFrame>;

/// The addresses of the caller's stack. It is quick, and a forked child's parent can name them.
CallStack capture_stack();

/// Names the frames that have only an address, and keeps those of the subject: not the engine's,
/// nor the standard libraries'. Frames that already have names stay as they are.
CallStack resolve(const CallStack& stack);

/// The frame that a reader wants first. It passes over the callbacks through which a library
/// reaches the device, which are in the same file as the adapter that called the library, and
/// the library's own wrappers of them.
std::size_t telling_frame(const CallStack& stack);

/// Such as "save.c:41 compact".
std::string describe(const StackFrame& frame);

}  // namespace cutpoint
