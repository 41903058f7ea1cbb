#pragma once

#include <cstdint>

namespace cutpoint {

/// The faults to inject. At most one of `crashes` and `errors` is above zero.
struct Faults {
  std::uint32_t crashes = 0;
  bool reorder = false;
  bool tear = false;
  std::uint32_t max_pending = 12;
  std::uint32_t errors = 0;
};

}  // namespace cutpoint
