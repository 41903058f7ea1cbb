#pragma once

#include <sched.h>

#include <cstdint>

namespace cutpoint {

/// Those on which the calling thread may run.
inline std::uint64_t available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0
             ? static_cast<std::uint64_t>(CPU_COUNT(&cores))
             : 1;
}

/// Holds the calling thread to its present core. The threads and processes that it starts meanwhile
/// stay there for good. It does nothing where the system refuses.
class OneCore {
 public:
  OneCore() {
    const int present = sched_getcpu();
    if (present >= 0 && sched_getaffinity(0, sizeof before_, &before_) == 0) {
      cpu_set_t one;
      CPU_ZERO(&one);
      CPU_SET(static_cast<unsigned>(present), &one);
      holds_ = sched_setaffinity(0, sizeof one, &one) == 0;
    }
  }
  ~OneCore() {
    if (holds_) {
      sched_setaffinity(0, sizeof before_, &before_);
    }
  }
  OneCore(const OneCore&) = delete;
  OneCore& operator=(const OneCore&) = delete;

 private:
  cpu_set_t before_{};
  bool holds_ = false;
};

}  // namespace cutpoint
