#pragma once

#include <map>

#include "cutpoint/api/reach.hpp"
#include "cutpoint/judge/sightings.hpp"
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
  Sightings sightings{};  ///< the failures that the finished units went past

  bool is_finished(std::uint64_t unit) const {
    return unit < folded_units || finished.contains(unit);
  }
  std::uint64_t finished_count() const { return folded_units + finished.size(); }
  /// Units from this one on do not count.
  std::uint64_t end() const { return failing_unit ? *failing_unit + 1 : unit_count; }

  /// Sums the leading units, so that a long search takes no more room than a short one. A shard
  /// cannot do this: another shard's failure may decide that its later units do not count.
  void fold();
  void start_again();
};

/// One cause of failure that a search met.
struct FoundFailure {
  Failure failure{};  ///< minimized, unless it is known
  FailureOrigin origin{};
  std::uint64_t count = 1;  ///< of the cases that had this cause
  bool known = false;
  bool expected = false;         ///< known, or what the spec expects
  std::size_t length_found = 0;  ///< of the script before it was minimized
  std::string reproducer_path{};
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

  /// The unexpected ones first. `failure`, `length_found` and `reproducer_path` repeat the first,
  /// so read these with `failures_of`, and change them with `set_failures`.
  std::vector<FoundFailure> failures{};
  bool stopped_at_failure = false;  ///< so that there may be other causes
  bool went_past_failures = false;
  bool cut_short = false;                  ///< some units that count have not been run
  std::string source_path{};               ///< of the spec or reproducer, where that is known
  std::optional<Robustness> robustness{};  ///< as a search of `corruption` has measured it
  /// The faults that were off, or never had anything to strike.
  std::vector<Exercise> not_tried{};
  std::string omissions{};  ///< those in words, and what else never happened
  bool searched = false;    ///< and not one case replayed
};

/// What is said of a search that stopped at a failure.
inline constexpr std::string_view kMayBeMore =
    "the search stopped here, and there may be more failures: --keep-going looks for them";

inline constexpr std::string_view kRaceOnExt4 =
    "on ext4 this is a narrow race: it starts to write a file that is renamed over another";

std::vector<FoundFailure> failures_of(const Result& result);
void set_failures(Result& result, std::vector<FoundFailure> failures);

/// The kind of BrokenPromise by which a subject says that the test is at fault, and not the store.
inline constexpr std::string_view kInvalidTest = "invalid-test";

/// Throws InputError for a violation of that kind.
void refuse_invalid_test(const Violation& violation);

/// Whether a file with this expectation means the violation.
bool welcomes(const Expectation& expect, Property property, const Violation& violation);

/// What the search went past, as it was found and in that order, and then `last`, at which it
/// stopped.
std::vector<FoundFailure> list_failures(const Spec& spec, const Progress& progress,
                                        const FailurePolicy& policy, std::optional<Sighting> last);

/// Judges a search, or one shard of it, from its units.
Result conclude(const Spec& spec, const Progress& progress, std::optional<Failure> failure,
                Shard shard = {});
Result conclude_with(const Spec& spec, const Progress& progress, std::vector<FoundFailure> failures,
                     Shard shard = {});

/// What a failing result is saved as.
Reproducer reproducer_of(const Result& result);
Reproducer reproducer_of(const Result& result, const FoundFailure& found);

}  // namespace cutpoint
