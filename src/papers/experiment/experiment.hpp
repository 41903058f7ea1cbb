#pragma once

#include "cutpoint/judge/spec.hpp"
#include "papers/experiment/mangler.hpp"
#include "papers/experiment/outcome.hpp"
#include "papers/experiment/rate.hpp"

/// Taylor and Black's experiments: random damage, many times over, and counts of what came of it.
namespace cutpoint::experiment {

/// How the records that may be mangled are chosen.
enum class Technique : std::uint8_t {
  deletions,  ///< Those that deleting a random key from the undamaged instance would write.
  records,    ///< Any of the instance's, at random.
  script,     ///< Those that a script of updates writes, as it runs on the damaged instance.
};

struct Counter {
  std::string name;
  std::vector<Outcomes> conditions{};  ///< a trial must have an outcome from each
  std::uint32_t show = 0;              ///< how many of its trials' mangle tables to report
  std::uint32_t save = 0;              ///< how many reproducers to make

  bool matches(Outcomes outcomes) const {
    return std::all_of(conditions.begin(), conditions.end(),
                       [&](Outcomes wanted) { return (wanted & outcomes).any(); });
  }
};

struct Experiment {
  std::string name;
  TestConfig rig;
  std::uint64_t seed = 0;
  std::uint64_t iterations = 0;

  Script setup{};  ///< inserts the keys from 0 up, in some order
  Call insertion{};
  Call deletion{};  ///< both have their key as the first argument

  Technique technique = Technique::deletions;
  std::vector<MangledFile> files{};  ///< one for each of the subject's layout
  std::uint32_t mangles = 0;         ///< in each iteration, unless a script runs
  std::uint32_t operations = 0;      ///< of a script
  std::uint32_t interval = 0;        ///< a script's operations between checks

  std::vector<Check> checks{};
  std::vector<Counter> counters{};

  bool runs(Check check) const {
    return std::find(checks.begin(), checks.end(), check) != checks.end();
  }
};

struct Figure {
  std::string name;
  Rate rate{};
  std::vector<std::string> mangle_tables{};
  std::vector<Reproducer> reproducers{};  ///< minimized, and all different
};

struct Findings {
  std::uint64_t trials = 0;
  std::uint64_t updates = 0;  ///< deletions that guided damage, or a script's operations
  std::uint64_t mangles = 0;
  std::vector<Figure> counters{};
  std::vector<Figure> accounts{};  ///< of a script's errors and updates
};

/// Throws InputError.
Experiment read_experiment(const Value& value, std::string_view default_name);

/// The same experiment gives the same findings. Throws InputError if it cannot be carried out.
Findings run_experiment(const Experiment& experiment);

}  // namespace cutpoint::experiment
