#include "cutpoint/formats/results_format.hpp"

#include "cutpoint/formats/damage_format.hpp"
#include "cutpoint/formats/tally_format.hpp"

namespace cutpoint {
namespace {

template <class Enum>
Value write_names(const std::vector<Enum>& values) {
  Value names = Value::list();
  for (const Enum value : values) {
    names.push(name_of(value));
  }
  return names;
}

Value write_failure(const Result& result, const FoundFailure& found) {
  Value object = Value::object();
  object.set("signature", signature_of(result.rig.property, found.failure.violation))
      .set("message", found.failure.violation.message)
      .set("cause", found.origin.cause.name)
      .set("count", found.count)
      .set("reproducer", found.reproducer_path)
      .set("known", found.known)
      .set("expected", found.expected);
  if (!found.failure.violation.observed.empty()) {
    object.set("found", found.failure.violation.observed);
  }
  if (!found.origin.cause.site.empty()) {
    object.set("site", found.origin.cause.site);
  }
  if (!found.origin.profiles.empty()) {
    object.set("profiles", write_names(found.origin.profiles));
  }
  return object;
}

}  // namespace

Value write_result(const Result& result) {
  Value object = Value::object();
  object.set("name", result.name)
      .set("verdict", name_of(result.verdict))
      .set("expected", result.expected)
      .set("exhaustive", result.exhaustive)
      .set("bounds", result.bounds);
  write_tally(result.tally, object);
  object.set("covered", result.tally.covered()).set("not_tried", write_names(result.not_tried));
  if (result.robustness) {
    object.set("detectability", write_error_bound(result.robustness->detectability))
        .set("correctability", write_error_bound(result.robustness->correctability));
  }
  Value reproducers = Value::list();
  Value failures = Value::list();
  for (const FoundFailure& found : failures_of(result)) {
    if (!found.reproducer_path.empty()) {
      reproducers.push(found.reproducer_path);
    }
    failures.push(write_failure(result, found));
  }
  object.set("reproducers", std::move(reproducers)).set("failures", std::move(failures));
  if (result.failure) {
    object.set("signature", signature_of(result.rig.property, result.failure->violation))
        .set("message", result.failure->violation.message);
  }
  if (!result.error.empty()) {
    object.set("error", result.error);
  }
  Value notes = Value::list_of(result.notes);
  if (result.stopped_at_failure && result.failure && !result.expected) {
    notes.push(std::string(kMayBeMore));
  }
  return object.set("notes", std::move(notes));
}

Value write_progress(const Progress& progress) {
  Value finished = Value::list();
  for (const auto& entry : progress.finished) {
    Value unit = Value::object();
    write_tally(entry.second, unit.set("unit", entry.first));
    finished.push(std::move(unit));
  }
  Value object = Value::object();
  object.set("units", progress.unit_count).set("finished", std::move(finished));
  if (progress.folded_units > 0) {
    Value folded = Value::object();
    write_tally(progress.folded, folded.set("units", progress.folded_units));
    object.set("folded", std::move(folded));
  }
  if (progress.isolated) {
    object.set("isolated", true);
  }
  if (progress.failing_unit) {
    object.set("failing_unit", *progress.failing_unit);
  }
  return object;
}

Progress read_progress(Settings& given) {
  Progress progress;
  given.require("units");
  progress.unit_count = given.integer<std::uint64_t>("units", 0, {1, 1 << 20});
  const auto units = static_cast<std::int64_t>(progress.unit_count);
  if (given.find("folded") != nullptr) {
    given.child("folded", [&](Settings& folded) {
      progress.folded_units = folded.integer<std::uint64_t>("units", 0, {0, units});
      progress.folded = read_tally(folded);
    });
  }
  const Range unit_range{static_cast<std::int64_t>(progress.folded_units), units - 1};
  given.children("finished", [&](Settings& unit) {
    unit.require("unit");
    progress.finished[unit.integer<std::uint64_t>("unit", 0, unit_range)] = read_tally(unit);
  });
  progress.isolated = given.flag("isolated", false);
  if (given.find("failing_unit") != nullptr) {
    progress.failing_unit = given.integer<std::uint64_t>("failing_unit", 0, unit_range);
  }
  return progress;
}

}  // namespace cutpoint
