#pragma once

#include "cutpoint/judge/executor.hpp"

namespace cutpoint {

/// What the past says of contents that the model does not allow after a crash.
struct PastMatch {
  /// The store did once hold them, and has lost what came after.
  bool is_earlier_state = false;
  /// Otherwise: operations, from 0, that an earlier crash had dropped and that show in them again.
  std::vector<std::uint32_t> revived{};
  /// They are what some start of the script gives if no operation is dropped, which is what version
  /// 0.1 took an earlier state to be.
  bool is_prefix_of_script = false;
};

/// `subject` has just been observed, in the startup of `plan`.
PastMatch match_past(const SubjectFactory& factory, const RunningSubject& subject,
                     const ExecutionPlan& plan);

}  // namespace cutpoint
