#pragma once

#include <string>
#include <vector>

#include "cutpoint/process/wire.hpp"

namespace cutpoint {

/// What is not known is empty, or 0.
struct StackFrame {
  std::string function{};
  std::string file{};
  std::uint32_t line = 0;

  bool operator==(const StackFrame&) const = default;
};
CUTPOINT_WIRE_MEMBERS(StackFrame, function, file, line)

/// Innermost first.
using CallStack = std::vector<StackFrame>;

}  // namespace cutpoint
