#include "cutpoint/api/reach.hpp"

#include <vector>

namespace cutpoint {
namespace {

struct ReachCounter {
  const char* label;
  std::uint64_t count;
};

// Looked up by address, which is cheap; equal labels at different addresses are joined when taken.
std::vector<ReachCounter>& counters() {
  static std::vector<ReachCounter> all;
  return all;
}

}  // namespace

void reach(const char* label, std::uint64_t times) {
  for (ReachCounter& counter : counters()) {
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
  for (const ReachCounter& counter : counters()) {
    if (counter.count > 0) {
      counts[counter.label] += counter.count;
    }
  }
  counters().clear();
  return counts;
}

}  // namespace cutpoint
