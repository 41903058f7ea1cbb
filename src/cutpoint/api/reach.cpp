#include "cutpoint/api/reach.hpp"

#include <utility>
#include <vector>

#include "cutpoint/base/hash.hpp"

namespace cutpoint {
namespace {

struct ReachCounter {
  const char* label;
  std::uint64_t count;
  std::uint64_t bit;
};

// Looked up by address, which is cheap; equal labels at different addresses are joined when taken.
std::vector<ReachCounter>& counters() {
  static std::vector<ReachCounter> all;
  return all;
}

std::uint64_t label_bits = 0;

}  // namespace

void reach(const char* label, std::uint64_t times) {
  for (ReachCounter& counter : counters()) {
    if (counter.label == label) {
      counter.count += times;
      label_bits |= counter.bit;
      return;
    }
  }
  counters().push_back({label, times, std::uint64_t{1} << hash_text(label) % 64});
  label_bits |= counters().back().bit;
}

std::uint64_t take_label_bits() { return std::exchange(label_bits, 0); }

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
