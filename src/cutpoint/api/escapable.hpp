#pragma once

#include "cutpoint/storage/device.hpp"
#include "cutpoint/storage/escape.hpp"

namespace cutpoint::detail {

/// Runs a call of a subject. False if it was left at a misuse of its device, which the device
/// remembers.
template <class Call>
bool runs_to_its_end(const Call& call) {
  EscapePoint point;
  if (setjmp(point.place) != 0) {
    return false;
  }
  call();
  return true;
}

/// The device's own account of the misuse takes the place of this one.
[[noreturn]] inline void throw_after_escape() {
  throw DeviceFault(DeviceFault::Kind::wild_access, "the subject misused its device");
}

}  // namespace cutpoint::detail
