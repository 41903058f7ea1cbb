#pragma once

#include "cutpoint/judge/execution.hpp"

namespace cutpoint {

/// What the operations of a script did to the device, in a run without faults.
struct ScriptEffects {
  bool fails = false;
  std::optional<std::uint32_t> first_refusal{};  ///< the first operation that was refused
  /// Blocks that were erased, and files that were removed, replaced or cut shorter.
  std::uint64_t reclaims = 0;
  std::uint64_t bytes_written = 0;
  std::uint64_t work = 0;
};

/// Of the operations from `first_step` on. `execution` began with `format`, and was traced.
ScriptEffects effects_in(const Execution& execution, const Trace& trace, std::uint32_t first_step);

}  // namespace cutpoint
