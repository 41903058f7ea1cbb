#pragma once

#include <map>

#include "cutpoint/judge/cause.hpp"

namespace cutpoint {

/// The failures that a search goes past, where it would otherwise stop.
struct FailurePolicy {
  bool keeps_going = false;                    ///< all of them
  std::map<std::string, std::string> known{};  ///< these causes, each with its reproducer's path

  bool needs_causes() const { return keeps_going || !known.empty(); }
  bool goes_past(const Cause& cause) const { return keeps_going || known.contains(cause.name); }
};

/// The failures of one cause that a search has gone past.
struct Sighting {
  Cause cause{};
  Failure first{};
  std::uint64_t rank = 0;                           ///< of `first` among the causes of its unit
  std::map<std::uint64_t, std::uint64_t> counts{};  ///< by unit; never empty

  /// Where running the units in order would meet it.
  std::pair<std::uint64_t, std::uint64_t> place() const { return {counts.begin()->first, rank}; }
  std::uint64_t count_before(std::uint64_t unit) const;
};
CUTPOINT_WIRE_MEMBERS(Sighting, cause, first, rank, counts)

/// One sighting for each cause. What it holds does not depend on the order of additions.
class Sightings {
 public:
  void add(Sighting sighting);
  /// Sums the counts of the units before this one, to save room.
  void fold_before(std::uint64_t unit);

  /// Those that the units before this one met, the earliest first.
  std::vector<Sighting> before(std::uint64_t unit) const;
  std::vector<Sighting> all() const { return before(~std::uint64_t{0}); }
  bool empty() const { return by_cause_.empty(); }

 private:
  std::map<std::string, Sighting> by_cause_;
};

}  // namespace cutpoint
