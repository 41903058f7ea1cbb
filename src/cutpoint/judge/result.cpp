#include "cutpoint/judge/result.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/bounds.hpp"

namespace cutpoint {
void Progress::fold() {
  for (; failing_unit != folded_units && finished.contains(folded_units); ++folded_units) {
    folded += finished.extract(folded_units).mapped();
  }
}

void Progress::start_again() { *this = {.unit_count = unit_count, .isolated = isolated}; }

Result conclude(const Spec& spec, const Progress& progress, std::optional<Failure> failure,
                Shard shard) {
  Result result{.name = spec.name, .rig = spec.rig, .expect = spec.expect};
  result.tally = progress.folded;
  bool complete = true;
  const std::uint64_t end =
      progress.failing_unit ? *progress.failing_unit + 1 : progress.unit_count;
  for (std::uint64_t unit = shard.index; unit < end; unit += shard.count) {
    complete = complete && progress.is_finished(unit);
    if (const auto entry = progress.finished.find(unit); entry != progress.finished.end()) {
      result.tally += entry->second;
    }
  }
  result.bounds = describe_bounds(spec, result.tally);
  const bool whole = shard.count == 1;
  result.exhaustive = spec.search.mode == SearchMode::exhaustive && complete && whole &&
                      result.tally.sampled_cuts == 0;
  result.notes = notes_on_bounds(spec, result.tally);

  if (failure) {
    result.verdict = Verdict::fails;
    result.expected = spec.expect.welcomes(signature_of(spec.rig.property, failure->violation));
    result.length_found = failure->scenario.script.size();
    result.failure = std::move(failure);
  } else if (!complete) {
    result.notes.emplace_back("the search was cut short before these bounds");
  } else if (!whole) {
    result.verdict = Verdict::holds;
    result.expected = true;
    result.notes.push_back(fmt::format("shard {}/{} only: merge all the shards for the verdict",
                                       shard.index, shard.count));
  } else if (result.error = vacuity(spec, result.tally); result.error.empty()) {
    result.verdict = Verdict::holds;
    result.expected = spec.expect.verdict == Verdict::holds;
  } else {
    result.exhaustive = false;
  }
  return result;
}

Reproducer reproducer_of(const Result& result) {
  const Failure& failure = result.failure.value();
  return {result.name,
          {result.rig, failure.scenario},
          {result.expected ? Verdict::fails : Verdict::holds,
           signature_of(result.rig.property, failure.violation)},
          failure.violation.message};
}

}  // namespace cutpoint
