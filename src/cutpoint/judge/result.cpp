#include "cutpoint/judge/result.hpp"

#include <fmt/core.h>

#include "cutpoint/base/input_error.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/bounds.hpp"
#include "cutpoint/judge/not_tried.hpp"

namespace cutpoint {
namespace {

std::string note_on_shard(Shard shard) {
  return fmt::format("shard {}/{} only: merge all the shards for the verdict", shard.index,
                     shard.count);
}

/// With the settings that were left to their defaults, so that a change to those cannot change what
/// a reproducer means. An empty default stays out: a subject may tell it from an empty value.
TestConfig with_all_settings(TestConfig config) {
  if (config.target->traits().runs_programs) {
    return config;  // loading it copies a directory
  }
  const auto loads = [](const Value& subject, std::vector<SettingInfo>* settings) {
    try {
      load_subject(subject, settings);
      return true;
    } catch (const InputError&) {
      return false;  // such as two settings that exclude each other
    }
  };
  std::vector<SettingInfo> settings;
  loads(config.subject, &settings);
  for (const SettingInfo& setting : settings) {
    const Value& value = setting.fallback;
    const bool empty = value == Value() || value == Value("") || value == Value::list();
    if (!empty && config.subject.find(setting.key) == nullptr) {
      Value fuller = config.subject;
      if (loads(fuller.set(setting.key, value), nullptr)) {
        config.subject = std::move(fuller);
      }
    }
  }
  return config;
}

}  // namespace

void Progress::fold() {
  for (; failing_unit != folded_units && finished.contains(folded_units); ++folded_units) {
    folded += finished.extract(folded_units).mapped();
  }
  sightings.fold_before(folded_units);
}

void Progress::start_again() { *this = {.unit_count = unit_count, .isolated = isolated}; }

std::vector<FoundFailure> failures_of(const Result& result) {
  if (!result.failure) {
    return {};
  }
  std::vector<FoundFailure> failures = result.failures;
  if (failures.empty()) {
    failures.push_back({.expected = result.expected});
  }
  failures[0].failure = *result.failure;
  failures[0].length_found = result.length_found;
  failures[0].reproducer_path = result.reproducer_path;
  return failures;
}

void set_failures(Result& result, std::vector<FoundFailure> failures) {
  result.failures = std::move(failures);
  if (!result.failures.empty()) {
    result.failure = result.failures[0].failure;
    result.length_found = result.failures[0].length_found;
    result.reproducer_path = result.failures[0].reproducer_path;
  }
}

void refuse_invalid_test(const Violation& violation) {
  if (violation.kind == kInvalidTest) {
    throw InputError(violation.detail.empty() ? violation.message : violation.detail);
  }
}

bool welcomes(const Expectation& expect, Property property, const Violation& violation) {
  return expect.verdict == Verdict::fails &&
         (expect.signature.empty() || has_signature(property, violation, expect.signature));
}

std::vector<FoundFailure> list_failures(const Spec& spec, const Progress& progress,
                                        const FailurePolicy& policy, std::optional<Sighting> last) {
  std::vector<Sighting> sightings = progress.sightings.before(progress.end());
  if (last) {
    sightings.push_back(std::move(*last));
  }
  const Value* faults = spec.source.find("faults");
  std::vector<FoundFailure> failures;
  for (const Sighting& sighting : sightings) {
    const auto known = policy.known.find(sighting.cause.name);
    const bool is_known = known != policy.known.end();
    failures.push_back(
        {sighting.first,
         {sighting.cause, static_cast<std::uint32_t>(spec.setup.size()),
          faults != nullptr ? *faults : Value()},
         std::max<std::uint64_t>(sighting.count_before(progress.end()), 1),
         is_known,
         is_known || welcomes(spec.expect, spec.rig.property, sighting.first.violation),
         sighting.first.scenario.script.size(),
         is_known ? known->second : ""});
  }
  return failures;
}

Result conclude(const Spec& spec, const Progress& progress, std::optional<Failure> failure,
                Shard shard) {
  return conclude_with(
      spec, progress,
      list_failures(spec, progress, {},
                    failure ? std::optional(Sighting{{}, std::move(*failure)}) : std::nullopt),
      shard);
}

Result conclude_with(const Spec& spec, const Progress& progress, std::vector<FoundFailure> failures,
                     Shard shard) {
  Result result{.name = spec.name, .rig = spec.rig, .expect = spec.expect};
  result.tally = progress.folded;
  bool complete = true;
  for (std::uint64_t unit = shard.index; unit < progress.end(); unit += shard.count) {
    complete = complete && progress.is_finished(unit);
    if (const auto entry = progress.finished.find(unit); entry != progress.finished.end()) {
      result.tally += entry->second;
    }
  }
  result.bounds = describe_bounds(spec, result.tally);
  result.searched = true;
  result.not_tried = list_not_tried(spec, result.tally);
  result.omissions = describe_omissions(spec, result.tally);
  const bool whole = shard.count == 1;
  result.exhaustive = spec.search.mode == SearchMode::exhaustive && complete && whole &&
                      result.tally.sampled_cuts == 0;
  result.notes = notes_on_bounds(spec, result.tally);
  const std::vector<std::string>& own_notes = spec.rig.target->traits().notes;
  result.notes.insert(result.notes.end(), own_notes.begin(), own_notes.end());

  result.stopped_at_failure = progress.failing_unit.has_value();
  if (!result.tally.damage.files.empty()) {
    const bool tried_all = result.exhaustive && !result.stopped_at_failure;
    result.robustness = measure_robustness(result.tally.damage, tried_all ? spec.faults.errors : 0);
  }
  result.went_past_failures =
      failures.size() > (result.stopped_at_failure ? 1U : 0U) && !progress.sightings.empty();
  result.cut_short = !complete;
  std::stable_partition(failures.begin(), failures.end(),
                        [](const FoundFailure& found) { return !found.known; });
  std::stable_partition(failures.begin(), failures.end(),
                        [](const FoundFailure& found) { return !found.expected; });
  set_failures(result, std::move(failures));
  // Failures that were foreseen say nothing of the units that have not been run.
  if (result.failure && (complete || result.stopped_at_failure || !result.failures[0].expected)) {
    result.verdict = Verdict::fails;
    result.expected = result.failures[0].expected;
    if (!complete && !result.stopped_at_failure) {
      result.notes.emplace_back("the search was cut short, so there may be more causes");
    } else if (!whole && result.failures[0].known) {
      result.notes.push_back(note_on_shard(shard));
    }
  } else if (!complete) {
    result.notes.emplace_back("the search was cut short before these bounds");
  } else if (!whole) {
    result.verdict = Verdict::holds;
    result.expected = true;
    result.notes.push_back(note_on_shard(shard));
  } else if (result.error = vacuity(spec, result.tally); result.error.empty()) {
    result.verdict = Verdict::holds;
    result.expected = spec.expect.verdict == Verdict::holds;
  } else {
    result.exhaustive = false;
  }
  return result;
}

Reproducer reproducer_of(const Result& result) {
  return reproducer_of(result, failures_of(result).at(0));
}

Reproducer reproducer_of(const Result& result, const FoundFailure& found) {
  const Failure& failure = found.failure;
  return {result.name,
          {with_all_settings(result.rig), failure.scenario},
          {found.expected ? Verdict::fails : Verdict::holds,
           signature_of(result.rig.property, failure.violation)},
          failure.violation.message,
          found.origin};
}

}  // namespace cutpoint
