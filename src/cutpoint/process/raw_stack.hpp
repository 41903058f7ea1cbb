#pragma once

#include <array>

#include "cutpoint/process/call_stack.hpp"

namespace cutpoint {

/// A stack's addresses in a fixed room, so that a signal handler can take them.
struct RawStack {
  std::array<std::uintptr_t, 128> addresses{};
  volatile std::size_t size = 0;

  void capture();
  CallStack frames() const;
};

}  // namespace cutpoint
