#include "cutpoint/formats/tally_format.hpp"

#include <algorithm>

#include "cutpoint/base/enum_names.hpp"
#include "cutpoint/formats/damage_format.hpp"

namespace cutpoint {

namespace {

constexpr Range kCount{0, INT64_MAX};

constexpr std::array<std::pair<std::string_view, std::uint64_t Tally::*>, 6> kCounters{{
    {"cases", &Tally::cases},
    {"states", &Tally::states},
    {"part_way", &Tally::part_way},
    {"changes", &Tally::changes},
    {"refusals", &Tally::refusals},
    {"sampled_cuts", &Tally::sampled_cuts},
}};

Value write_counts(const ReachCounts& counts) {
  Value object = Value::object();
  for (const auto& entry : counts) {
    object.set(entry.first, entry.second);
  }
  return object;
}

ReachCounts read_counts(Settings& given, std::string_view key) {
  ReachCounts counts;
  given.child(key, [&](Settings& object) {
    for (const std::string& label : given.require(key).keys()) {
      counts[label] = object.integer<std::uint64_t>(label, 0, kCount);
    }
  });
  return counts;
}

Value write_exercised(ExerciseSet exercised) {
  Value list = Value::list();
  for (const Exercise exercise : values_of<Exercise>()) {
    if (exercised.has(exercise)) {
      list.push(name_of(exercise));
    }
  }
  return list;
}

/// A file from before the key says nothing either way, so nothing is held against it.
ExerciseSet read_exercised(Settings& given) {
  const std::vector<std::string> names = given.texts("exercised");
  ExerciseSet exercised;
  for (const Exercise exercise : values_of<Exercise>()) {
    exercised.add(exercise,
                  given.find("exercised") == nullptr ||
                      std::find(names.begin(), names.end(), name_of(exercise)) != names.end());
  }
  return exercised;
}

}  // namespace

void write_tally(const Tally& tally, Value& object) {
  for (const auto& counter : kCounters) {
    object.set(counter.first, tally.*counter.second);
  }
  object.set("operations", write_counts(tally.operations))
      .set("reached", write_counts(tally.reached))
      .set("implied", tally.implied)
      .set("bound", tally.bound)
      .set("longest_script", tally.longest_script)
      .set("exercised", write_exercised(tally.exercised));
  if (!tally.damage.files.empty() || tally.damage.fewest_uncorrected > 0) {
    object.set("corruption", write_damage_tally(tally.damage));
  }
}

Tally read_tally(Settings& given) {
  Tally tally;
  for (const auto& counter : kCounters) {
    given.require(counter.first);
    tally.*counter.second = given.integer<std::uint64_t>(counter.first, 0, kCount);
  }
  tally.operations = read_counts(given, "operations");
  tally.reached = read_counts(given, "reached");
  tally.implied = given.integer<std::uint64_t>("implied", 0, kCount);
  tally.bound = given.integer<std::uint64_t>("bound", 0, kCount);
  tally.longest_script = given.integer<std::uint64_t>("longest_script", 0, kCount);
  tally.exercised = read_exercised(given);
  if (given.find("corruption") != nullptr) {
    given.child("corruption", [&](Settings& damage) { tally.damage = read_damage_tally(damage); });
  }
  return tally;
}

}  // namespace cutpoint
