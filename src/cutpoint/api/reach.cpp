#include "cutpoint/api/reach.hpp"

#include <vector>

namespace cutpoint {
namespace {

struct Counter {
  const char* label;
  std::uint64_t count;
};

// Looked up by address, which is cheap; equal labels at different addresses are joined when taken.
std::vector<Counter>& counters() {
  static std::vector<Counter> all;
  return all;
}

}  // namespace

void reach(const char* label, std::uint64_t times) {
  for (Counter& counter : counters()) {
    if (counter.label == label) {
      counter.count += times;
      return;
    }
  }
  counters().push_back({label, times});
}

void add_counts(ReachCounts& total, const ReachCounts& more) {
  for (const auto& entry : more) {
    total[entry.first] += entry.second;
  }
}

ReachCounts take_reached() {
  ReachCounts counts;
  for (const Counter& counter : counters()) {
    if (counter.count > 0) {
      counts[counter.label] += counter.count;
    }
  }
  counters().clear();
  return counts;
}

}  // namespace cutpoint
