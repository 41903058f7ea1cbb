#include <fmt/core.h>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/formats/case_format.hpp"
#include "papers/experiment/experiment.hpp"

namespace cutpoint::experiment {
namespace {

constexpr std::int64_t kMaxKeys = 10'000;
constexpr std::int64_t kMaxIterations = 1'000'000'000;
constexpr std::int64_t kMaxMangles = 1000;
constexpr std::int64_t kMaxOperations = 100'000;
constexpr std::int64_t kMaxInterval = 1000;
constexpr std::int64_t kMaxKept = 100;
constexpr double kLeastProbability = 0.0001;

enum class KeyOrder : std::uint8_t { ascending, shuffled };

Call keyed_operation(const Settings& file, const Vocabulary& vocabulary, std::string_view name,
                     std::string_view other_name) {
  for (std::uint32_t row = 0; row < vocabulary.size(); ++row) {
    const OperationType& type = vocabulary[row];
    if ((type.name == name || type.name == other_name) && !type.parameters.empty() &&
        type.parameters[0].is_key) {
      Call call{row};
      for (std::size_t index = 1; index < type.parameters.size(); ++index) {
        const Parameter& parameter = type.parameters[index];
        call.arguments[index] = parameter.default_value();
      }
      return call;
    }
  }
  file.reject("subject",
              fmt::format("an experiment needs an operation \"{}\" or \"{}\" that takes a key",
                          name, other_name));
}

void read_instance(Settings& file, Experiment& experiment) {
  const SubjectFactory& target = *experiment.rig.target;
  if (target.traits().layout.empty() || experiment.rig.storage.type > StorageType::external) {
    file.reject("subject", "the mangler works on record files, in main or external storage");
  }
  experiment.insertion = keyed_operation(file, target.vocabulary(), "insert", "put");
  experiment.deletion = keyed_operation(file, target.vocabulary(), "delete", "remove");
  experiment.setup.assign(file.integer<std::size_t>("keys", 20, {0, kMaxKeys}),
                          experiment.insertion);
  const bool shuffled =
      file.choice<KeyOrder>("key_order", {{"ascending", KeyOrder::ascending},
                                          {"shuffled", KeyOrder::shuffled}}) == KeyOrder::shuffled;
  // A fixed seed, so that runs with different seeds sample the same instance.
  Random random(0);
  for (std::size_t key = 0; key < experiment.setup.size(); ++key) {
    experiment.setup[key].arguments[0] = static_cast<std::int64_t>(key);
    std::swap(experiment.setup[key], experiment.setup[shuffled ? random.below(key + 1) : key]);
  }
}

/// Keys that are left out keep what `file` has.
void read_mangling(Settings& settings, const Experiment& experiment, MangledFile& file) {
  constexpr auto kKinds = names_of<MangleKind>();
  file.kind =
      static_cast<MangleKind>(settings.index("kind", kKinds, static_cast<std::size_t>(file.kind)));
  file.probability = settings.real("probability", file.probability, {0, 1});
  file.range = settings.integer("range", file.range, {1, INT32_MAX});
  if (file.probability > 0 && file.probability < kLeastProbability) {
    settings.reject("probability", fmt::format("it must be 0 or at least {}", kLeastProbability));
  }
  if (file.kind >= MangleKind::refuse && experiment.technique != Technique::script) {
    settings.reject("kind",
                    "only the \"script\" technique has writes that change anything, so "
                    "only there can one be dropped");
  }
}

/// Narrows `listed` to the fields that `words` names, in each file that has any of them.
void read_words(Settings& damage, Experiment& experiment) {
  const Layout& layout = experiment.rig.target->traits().layout;
  const std::vector<std::string> names = damage.texts("words");
  if (names.empty() && damage.find("words") != nullptr) {
    damage.reject("words", "name at least one field");
  }
  for (const std::string& name : names) {
    bool found = false;
    for (std::size_t file = 0; file < layout.size(); ++file) {
      for (std::uint32_t word = 0; word < layout[file].fields.size(); ++word) {
        if (layout[file].fields[word].name == name &&
            experiment.files[file].kind == MangleKind::listed) {
          experiment.files[file].only_words.push_back(word);
          found = true;
        }
      }
    }
    if (!found) {
      damage.reject("words", fmt::format(R"(no file of the kind "listed" has a field "{}")", name));
    }
  }
}

void read_files(Settings& damage, Experiment& experiment) {
  MangledFile all{.shape = {}, .kind = MangleKind::listed, .probability = 0.1, .range = 10};
  read_mangling(damage, experiment, all);
  std::vector<std::string_view> names;
  for (const RecordLayout& layout : experiment.rig.target->traits().layout) {
    names.push_back(layout.record_name);
    all.shape = layout.shape;
    experiment.files.push_back(all);
  }
  damage.children("files", [&](Settings& file) {
    file.require("file");
    read_mangling(file, experiment, experiment.files[file.index("file", names, 0)]);
  });
  read_words(damage, experiment);
  if (std::none_of(experiment.files.begin(), experiment.files.end(),
                   [](const MangledFile& file) { return file.probability > 0; })) {
    damage.reject("probability", "it is 0 for every file, so nothing would be damaged");
  }
}

void read_damage(Settings& damage, Experiment& experiment) {
  experiment.technique = damage.choice<Technique>("technique", {{"deletions", Technique::deletions},
                                                                {"records", Technique::records},
                                                                {"script", Technique::script}});
  if (experiment.technique == Technique::script) {
    experiment.operations = damage.integer("operations", 100U, {1, kMaxOperations});
    experiment.interval = damage.integer("interval", 10U, {1, kMaxInterval});
  } else {
    experiment.mangles = damage.integer("mangles", 1U, {1, kMaxMangles});
    if (!experiment.rig.target->has_damage_sites()) {
      damage.reject("technique",
                    "the subject does not list its damage sites, so only \"script\" can work");
    }
  }
  if (experiment.technique == Technique::deletions && experiment.setup.empty()) {
    damage.reject("technique", "with 0 keys there is nothing to delete");
  }
  read_files(damage, experiment);
}

void read_checks(Settings& file, Experiment& experiment) {
  const std::vector<std::string> names = file.texts("checks");
  if (experiment.technique == Technique::script) {
    if (file.find("checks") != nullptr) {
      file.reject("checks", "a script always runs detect, correct, update and propagate");
    }
    experiment.checks = {Check::detect, Check::correct, Check::update, Check::propagate};
  } else if (file.find("checks") == nullptr) {
    experiment.checks = {Check::detect, Check::correct};
  }
  for (const std::string& name : names) {
    const auto check =
        static_cast<Check>(file.position("checks", name, std::span(kCheckNames).first(3)));
    if (!experiment.runs(check)) {
      experiment.checks.push_back(check);
    }
  }
  if (experiment.checks.empty()) {
    file.reject("checks", "name at least one of detect, connect and correct");
  }
  if (experiment.runs(Check::detect) && !experiment.rig.target->has_detector()) {
    file.reject("checks", "the subject has no detector");
  }
}

/// One outcome's name, or a list of them.
Outcomes read_condition(Settings& when, Check check) {
  const std::string_view key = name_of(check);
  std::vector<std::string_view> names;
  std::vector<Outcome> outcomes;
  for (const Outcome outcome : values_of<Outcome>()) {
    if (full_name_of(outcome).check == check) {
      outcomes.push_back(outcome);
      names.push_back(name_of(outcome));
    }
  }
  std::vector<std::string> given;
  if (when.require(key).type() == Value::Type::list) {
    given = when.texts(key);
  } else {
    given.push_back(when.text(key, ""));
  }
  Outcomes wanted;
  for (const std::string& name : given) {
    wanted.add(outcomes[when.position(key, name, names)]);
  }
  if (!wanted.any()) {
    when.reject(key, "an empty list would match nothing");
  }
  return wanted;
}

Counter read_counter(Settings& given, const Experiment& experiment) {
  given.require("name");
  given.require("when");
  Counter counter{.name = given.text("name", ""),
                  .show = given.integer("show", 0U, {0, kMaxKept}),
                  .save = given.integer("save", 0U, {0, kMaxKept})};
  const auto same = [&](const Counter& other) { return other.name == counter.name; };
  if (counter.name.empty() ||
      std::any_of(experiment.counters.begin(), experiment.counters.end(), same)) {
    given.reject("name", "each counter needs a name of its own");
  }
  given.child("when", [&](Settings& when) {
    for (const Check check : values_of<Check>()) {
      if (when.find(name_of(check)) == nullptr) {
        continue;
      }
      if (!experiment.runs(check)) {
        when.reject(name_of(check), "the experiment does not run this check");
      }
      counter.conditions.push_back(read_condition(when, check));
    }
  });
  return counter;
}

void count_every_outcome(Experiment& experiment) {
  for (const Outcome outcome : values_of<Outcome>()) {
    const auto [check, name] = full_name_of(outcome);
    if (experiment.runs(check)) {
      experiment.counters.push_back(
          {fmt::format("{}: {}", name_of(check), name), {Outcomes().add(outcome)}});
    }
  }
}

}  // namespace

Experiment read_experiment(const Value& value, std::string_view default_name) {
  Settings file(value, "");
  read_format(file);
  if (value.find("property") != nullptr) {
    file.reject("property", "an experiment has none; if the file is a spec, use `check`");
  }
  Experiment experiment{file.text("name", default_name), read_subject_and_storage(file)};
  experiment.seed = file.integer<std::uint64_t>("seed", 0, {0, INT64_MAX});
  experiment.iterations = file.integer<std::uint64_t>("iterations", 1000, {1, kMaxIterations});
  read_instance(file, experiment);
  file.child("damage", [&](Settings& damage) { read_damage(damage, experiment); });
  read_checks(file, experiment);
  file.children("counters", [&](Settings& counter) {
    experiment.counters.push_back(read_counter(counter, experiment));
  });
  if (experiment.counters.empty()) {
    count_every_outcome(experiment);
  }
  file.finish();
  return experiment;
}

}  // namespace cutpoint::experiment
