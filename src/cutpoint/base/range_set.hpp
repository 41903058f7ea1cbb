#pragma once

#include <algorithm>
#include <cstdint>
#include <map>

namespace cutpoint {

/// A set of numbers, as runs that neither overlap nor touch.
struct RangeSet {
  std::map<std::uint64_t, std::uint64_t> runs{};  ///< from the first of each to the one past it

  void add(std::uint64_t begin, std::uint64_t end) {
    if (begin >= end) {
      return;
    }
    auto next = runs.upper_bound(begin);
    const auto run = next != runs.begin() && std::prev(next)->second >= begin
                         ? std::prev(next)
                         : runs.emplace_hint(next, begin, end);
    for (; next != runs.end() && next->first <= end; next = runs.erase(next)) {
      end = std::max(end, next->second);
    }
    run->second = std::max(run->second, end);
  }

  void add(const RangeSet& other) {
    for (const auto& run : other.runs) {
      add(run.first, run.second);
    }
  }

  bool has_all(std::uint64_t begin, std::uint64_t end) const {
    const auto next = runs.upper_bound(begin);
    return next != runs.begin() && std::prev(next)->second >= end;
  }

  bool has_any(std::uint64_t begin, std::uint64_t end) const {
    const auto next = runs.lower_bound(end);
    return next != runs.begin() && std::prev(next)->second > begin;
  }

  bool operator==(const RangeSet&) const = default;
};

}  // namespace cutpoint
