#include "cutpoint/judge/tally.hpp"

#include <algorithm>

namespace cutpoint {

std::uint64_t Tally::covered() const { return std::min(kMostStates, states + implied); }

void Tally::add_implied(std::uint64_t count) {
  implied = std::min(kMostStates, implied + std::min(kMostStates, count));
}

void Tally::lower_bound_to(std::uint64_t pieces) {
  if (pieces != 0 && (bound == 0 || pieces < bound)) {
    bound = pieces;
  }
}

Tally& Tally::operator+=(const Tally& other) {
  cases += other.cases;
  states += other.states;
  part_way += other.part_way;
  changes += other.changes;
  refusals += other.refusals;
  sampled_cuts += other.sampled_cuts;
  add_counts(operations, other.operations);
  add_counts(reached, other.reached);
  add_implied(other.implied);
  lower_bound_to(other.bound);
  exercised.add(other.exercised);
  damage += other.damage;
  longest_script = std::max(longest_script, other.longest_script);
  return *this;
}

}  // namespace cutpoint
