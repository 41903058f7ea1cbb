#pragma once

#include "cutpoint/judge/spec.hpp"

namespace cutpoint {

struct FaultChoice {
  Faults faults;
  Preset preset = Preset::kill;  ///< that they began as
};

/// Reads a spec's `faults`: the name of a preset, or an object. It refuses a fault that the
/// property would not inject.
FaultChoice read_faults(Settings& file, const TestConfig& config);

}  // namespace cutpoint
