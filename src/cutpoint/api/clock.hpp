#pragma once

#include <chrono>
#include <cstdint>

namespace cutpoint {

/// A clock for subjects, which depends on the case alone. Operation n, counted from 1, begins at
/// minute n, and a start half a minute before the operation that follows it. Each reading takes a
/// microsecond, so a wait for some time to pass ends.
std::chrono::microseconds now();

namespace detail {

/// `step` is the operation that comes next, counted from 0.
void set_clock_for_start(std::uint32_t step);
void set_clock_for_operation(std::uint32_t step);

}  // namespace detail

}  // namespace cutpoint
