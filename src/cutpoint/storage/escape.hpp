#pragma once

#include <csetjmp>
#include <utility>

namespace cutpoint {

/// A way out of a subject's call that does not unwind, for use under frames of C. A library that is
/// told of a misuse of the device by an error code may ignore it, and never return.
class EscapePoint {
 public:
  EscapePoint() : outer_(std::exchange(innermost_, this)) {}
  ~EscapePoint() { innermost_ = outer_; }
  EscapePoint(const EscapePoint&) = delete;
  EscapePoint& operator=(const EscapePoint&) = delete;

  /// Ends the case that is running, whose device has remembered a misuse. Returns if there is none.
  static void leave() {
    if (innermost_ != nullptr) {
      std::longjmp(innermost_->place, 1);
    }
  }

  std::jmp_buf place;

 private:
  static inline thread_local EscapePoint* innermost_ = nullptr;
  EscapePoint* outer_;
};

}  // namespace cutpoint
