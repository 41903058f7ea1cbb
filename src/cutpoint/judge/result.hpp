#pragma once

#include <map>

#include "cutpoint/api/reach.hpp"
#include "cutpoint/judge/spec.hpp"
#include "cutpoint/judge/tally.hpp"

namespace cutpoint {

/// Every `count`-th unit of a search, from `index` on.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  bool has(std::uint64_t unit) const { return unit % count == index; }
};

/// A search is cut into numbered units that depend on the spec alone. Its result is that of running
/// them in order up to the first failure, however they were shared among processes and runs.
struct Progress {
  std::uint64_t unit_count = 0;
  std::map<std::uint64_t, Tally> finished{};  ///< the failing unit among them
  std::optional<std::uint64_t> failing_unit{};
  bool isolated = false;  ///< executions that shared a process have proved unreliable
  /// The units before this one passed, and are not in `finished`: `folded` is their sum.
  std::uint64_t folded_units = 0;
  Tally folded{};

  bool is_finished(std::uint64_t unit) const {
    return unit < folded_units || finished.contains(unit);
  }
  std::uint64_t finished_count() const { return folded_units + finished.size(); }

  /// Sums the leading units, so that a long search takes no more room than a short one. A shard
  /// cannot do this: another shard's failure may decide that its later units do not count.
  void fold();
  void start_again();
};

struct Result {
  std::string name;
  TestConfig rig{};
  Verdict verdict = Verdict::incomplete;
  bool expected = false;
  bool exhaustive = false;
  std::string bounds{};
  Tally tally{};
  std::string error{};  ///< why a search without a failure still shows nothing
  std::vector<std::string> notes{};

  std::optional<Failure> failure{};  ///< minimized
  std::size_t length_found = 0;      ///< of the script before it was minimized
  Expectation expect{};
  std::string reproducer_path{};
};

/// Judges a search, or one shard of it, from its units.
Result conclude(const Spec& spec, const Progress& progress, std::optional<Failure> failure,
                Shard shard = {});

/// What a failing result is saved as.
Reproducer reproducer_of(const Result& result);

}  // namespace cutpoint
