#include "cutpoint/formats/failure_format.hpp"

#include <algorithm>

#include "cutpoint/base/input_error.hpp"
#include "cutpoint/formats/case_format.hpp"
#include "cutpoint/formats/directory_format.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint {

namespace {

/// A longer case, beside its minimized one, could take the file past the limits on input.
constexpr std::size_t kLongestKeptAsFound = 40'000;

/// What the case as found shares with the reproducer that holds it.
constexpr std::array<std::string_view, 8> kSharedKeys{
    "format", "name", "subject", "storage", "property", "timeout_ms", "expect", "failure"};

Scenario read_as_found(const Settings& failure, Value found, const Value& file) {
  if (found.type() != Value::Type::object) {
    failure.reject("as_found", "expected an object with a `script`");
  }
  for (const std::string_view key : kSharedKeys) {
    if (const Value* shared = file.find(key)) {
      found.set(key, *shared);
    }
  }
  try {
    return read_reproducer(found.set("failure", Value::object()), "").the_case.scenario;
  } catch (const InputError& error) {
    failure.reject("as_found", error.what());
  }
}

}  // namespace

FailureOrigin read_failure_origin(Settings& failure, const Value& file) {
  FailureOrigin origin{{cause_name(failure.text("cause", "")), failure.text("site", "")},
                       failure.integer("setup", 0U, {0, kMaxScriptLength})};
  if (const Value* faults = failure.find("faults")) {
    origin.faults = *faults;
  }
  if (const Value* found = failure.find("as_found")) {
    origin.as_found = read_as_found(failure, *found, file);
  }
  if (failure.find("directory") != nullptr) {
    origin.directory = std::make_shared<DirectoryImage>(read_directory_image(failure, "directory"));
  }
  return origin;
}

void write_failure_origin(const FailureOrigin& origin, const TestConfig& config, Value& failure) {
  if (!origin.cause.name.empty()) {
    failure.set("cause", origin.cause.name);
  }
  if (!origin.cause.site.empty()) {
    failure.set("site", origin.cause.site);
  }
  if (origin.setup > 0) {
    failure.set("setup", origin.setup);
  }
  if (origin.faults.type() != Value::Type::null) {
    failure.set("faults", origin.faults);
  }
  if (origin.as_found && origin.as_found->script.size() <= kLongestKeptAsFound) {
    const Value whole = write_reproducer({"", {config, *origin.as_found}});
    Value found = Value::object();
    for (const std::string& key : whole.keys()) {
      if (std::find(kSharedKeys.begin(), kSharedKeys.end(), key) == kSharedKeys.end()) {
        found.set(key, *whole.find(key));
      }
    }
    failure.set("as_found", std::move(found));
  }
  if (auto entries = origin.directory ? write_directory_image(*origin.directory) : std::nullopt) {
    failure.set("directory", std::move(*entries));
  }
}

Failure recorded_failure(const Reproducer& reproducer) {
  const std::string& signature = reproducer.expect.signature;
  return {reproducer.the_case.scenario,
          {signature.substr(signature.find('/') + 1), reproducer.message}};
}

Spec spec_of(const Reproducer& reproducer) {
  const Case& the_case = reproducer.the_case;
  const Faults own = faults_of(the_case.scenario);
  Value file = Value::object();
  write_rig(the_case.rig, file.set("name", reproducer.name));
  if (reproducer.origin.faults.type() != Value::Type::null) {
    file.set("faults", reproducer.origin.faults);
  } else if (the_case.rig.property == Property::detection && own.crashes > 0) {
    file.set("faults", Value::object().set("crashes", 1));
  }
  Spec spec = read_specs(file, "").at(0);
  spec.rig = the_case.rig;
  Faults& faults = spec.faults;
  faults.crashes = std::max(faults.crashes, own.crashes);
  faults.errors = std::max(faults.errors, own.errors);
  faults.reorder = faults.reorder || own.reorder;
  faults.tear = faults.tear || own.tear;
  faults.kills = faults.kills || own.kills;
  faults.in_format = faults.in_format || own.in_format;
  faults.restart = faults.restart || own.restart;
  faults.garbage = faults.garbage || own.garbage;
  faults.io_errors = std::max(faults.io_errors, own.io_errors);
  const Script& script = the_case.scenario.script;
  const auto end_of_setup =
      script.begin() + std::min<std::ptrdiff_t>(reproducer.origin.setup, std::ssize(script));
  spec.setup.assign(script.begin(), end_of_setup);
  spec.script.emplace(end_of_setup, script.end());
  if (reproducer.expect.verdict == Verdict::fails) {
    spec.expect = reproducer.expect;
  }
  return spec;
}

Value write_sightings(const Sightings& sightings, const TestConfig& config) {
  Value list = Value::list();
  for (const Sighting& sighting : sightings.all()) {
    const Violation& violation = sighting.first.violation;
    Value units = Value::list();
    Value counts = Value::list();
    for (const auto& entry : sighting.counts) {
      units.push(entry.first);
      counts.push(entry.second);
    }
    const Reproducer first{"",
                           {config, sighting.first.scenario},
                           {Verdict::holds, signature_of(config.property, violation)},
                           violation.message,
                           {sighting.cause}};
    list.push(Value::object()
                  .set("first", write_reproducer(first))
                  .set("found", violation.observed)
                  .set("rank", sighting.rank)
                  .set("units", std::move(units))
                  .set("counts", std::move(counts)));
  }
  return list;
}

void read_sightings(Settings& holder, Progress& progress) {
  holder.children("sightings", [&](Settings& given) {
    const Reproducer first = read_reproducer(given.require("first"), "");
    Sighting sighting{first.origin.cause, recorded_failure(first),
                      given.integer<std::uint64_t>("rank", 0, {0, INT64_MAX})};
    sighting.first.violation.observed = given.text("found", "");
    const std::vector<std::int64_t> units =
        given.integers("units", {}, {0, static_cast<std::int64_t>(progress.unit_count) - 1});
    const std::vector<std::int64_t> counts = given.integers("counts", {}, {1, INT64_MAX});
    if (units.empty() || counts.size() != units.size()) {
      given.reject("counts", "expected at least one unit, and a count for each");
    }
    for (std::size_t i = 0; i < units.size(); ++i) {
      sighting.counts[static_cast<std::uint64_t>(units[i])] = static_cast<std::uint64_t>(counts[i]);
    }
    progress.sightings.add(std::move(sighting));
  });
}

}  // namespace cutpoint
