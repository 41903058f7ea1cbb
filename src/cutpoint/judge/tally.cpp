#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

Tally& Tally::operator+=(const Tally& other) {
  cases += other.cases;
  states += other.states;
  part_way += other.part_way;
  changes += other.changes;
  refusals += other.refusals;
  sampled_cuts += other.sampled_cuts;
  add_counts(operations, other.operations);
  add_counts(reached, other.reached);
  return *this;
}

}  // namespace cutpoint
