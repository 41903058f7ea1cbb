#include "cutpoint/judge/sightings.hpp"

#include <algorithm>

namespace cutpoint {

std::uint64_t Sighting::count_before(std::uint64_t unit) const {
  std::uint64_t count = 0;
  for (auto entry = counts.begin(); entry != counts.end() && entry->first < unit; ++entry) {
    count += entry->second;
  }
  return count;
}

void Sightings::add(Sighting sighting) {
  const auto found = by_cause_.find(sighting.cause.name);
  if (found == by_cause_.end()) {
    const std::string name = sighting.cause.name;
    by_cause_.emplace(name, std::move(sighting));
    return;
  }
  Sighting& kept = found->second;
  if (sighting.place() < kept.place()) {
    std::swap(kept, sighting);
  }
  kept.counts.merge(sighting.counts);  // a unit that ran twice counts once
}

void Sightings::fold_before(std::uint64_t unit) {
  for (auto& entry : by_cause_) {
    auto& counts = entry.second.counts;
    for (auto next = std::next(counts.begin()); next != counts.end() && next->first < unit;) {
      counts.begin()->second += next->second;
      next = counts.erase(next);
    }
  }
}

std::vector<Sighting> Sightings::before(std::uint64_t unit) const {
  std::vector<Sighting> found;
  for (const auto& entry : by_cause_) {
    if (entry.second.place().first < unit) {
      found.push_back(entry.second);
    }
  }
  std::sort(found.begin(), found.end(),
            [](const Sighting& a, const Sighting& b) { return a.place() < b.place(); });
  return found;
}

}  // namespace cutpoint
