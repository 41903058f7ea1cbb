#include "cutpoint/api/clock.hpp"

#include <algorithm>

namespace cutpoint {

namespace {

std::chrono::microseconds next_reading{};

}  // namespace

std::chrono::microseconds now() { return next_reading++; }

void detail::set_clock_for_start(std::uint32_t step) {
  next_reading = std::chrono::minutes(step) + std::chrono::seconds(30);
}

void detail::set_clock_for_operation(std::uint32_t step) {
  next_reading = std::max<std::chrono::microseconds>(next_reading, std::chrono::minutes(step + 1));
}

}  // namespace cutpoint
