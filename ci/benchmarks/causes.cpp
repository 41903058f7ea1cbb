// Plants bugs two and three at a time, and asks whether --keep-going tells them apart.
#include <fmt/format.h>

#include <set>

#include "cutpoint/judge/runner.hpp"
#include "support/harness.hpp"

namespace cutpoint::bench {
namespace {

using Bugs = std::set<std::string>;

struct Store {
  std::string type;
  std::string faults;
  std::vector<std::string> bugs;
};

struct Score {
  std::size_t runs = 0;
  std::size_t separated = 0;  ///< runs in which each bug had a reproducer of its own
  std::vector<std::size_t> causes_of_a_bug;
  std::size_t shrunk = 0;  ///< cases that one fix cured as they were found
  std::size_t kept = 0;    ///< those whose minimized case it cured too
};

Spec spec_of(const Store& store, const Bugs& bugs, std::string_view search) {
  return test::spec_from(fmt::format(
      R"({{"subject": {{"type": "{}", "bugs": {}}}, "property": "crash-recovery",
           "faults": {}, "search": {}}})",
      store.type, dump_json(Value::list_of(std::vector(bugs.begin(), bugs.end()))), store.faults,
      search));
}

/// The bugs whose fix, with the others left in, makes the case pass. This knows nothing of causes.
Bugs fixes_of(const Store& store, const Bugs& bugs, const Scenario& scenario) {
  Bugs fixes;
  for (const std::string& bug : bugs) {
    Bugs others = bugs;
    others.erase(bug);
    try {
      if (!run(spec_of(store, others, "{}").rig, scenario)) {
        fixes.insert(bug);
      }
    } catch (const InvalidScenario&) {
      // A case that no longer replays shows nothing about the fix.
    }
  }
  return fixes;
}

void score_run(const Store& store, const Bugs& bugs, std::string_view search, std::uint64_t seed,
               Score& score) {
  const Result result =
      check(spec_of(store, bugs, search), {.seed = seed, .policy = {.keeps_going = true}});
  std::map<std::string, std::size_t> causes;
  Bugs alone;
  for (const FoundFailure& found : failures_of(result)) {
    const Bugs fixes = fixes_of(store, bugs, found.failure.scenario);
    // A cause that no one fix cures is held against all the bugs.
    for (const std::string& bug : fixes.empty() ? bugs : fixes) {
      ++causes[bug];
    }
    if (fixes.size() == 1) {
      alone.insert(*fixes.begin());
    }
    const Bugs first =
        found.origin.as_found ? fixes_of(store, bugs, *found.origin.as_found) : Bugs();
    if (first.size() == 1) {
      ++score.shrunk;
      score.kept += fixes.count(*first.begin());
      if (!fixes.contains(*first.begin())) {
        fmt::print(
            "  {} among {}, seed {}: the fix of {} cured it as found, and those of [{}] now\n",
            found.origin.cause.name, fmt::join(bugs, ", "), seed, *first.begin(),
            fmt::join(fixes, ", "));
      }
    }
  }
  ++score.runs;
  score.separated += alone == bugs ? 1U : 0U;
  for (const std::string& bug : bugs) {
    score.causes_of_a_bug.push_back(causes[bug]);
    if (!alone.contains(bug)) {
      fmt::print("  no reproducer of its own for {} among {}, seed {}\n", bug,
                 fmt::join(bugs, ", "), seed);
    }
  }
}

std::vector<Bugs> pairs_and_triples(const std::vector<std::string>& bugs) {
  std::vector<Bugs> sets;
  for (std::size_t a = 0; a < bugs.size(); ++a) {
    for (std::size_t b = a + 1; b < bugs.size(); ++b) {
      for (std::size_t c = b; c < bugs.size(); ++c) {
        sets.push_back({bugs[a], bugs[b], bugs[c]});  // a pair, when `c` is `b`
      }
    }
  }
  return sets;
}

void print_score(Score& score) {
  const auto print_share = [](std::string_view what, std::size_t part, std::size_t all, int goal) {
    const double share = 100.0 * static_cast<double>(part) / static_cast<double>(all);
    fmt::print("  {:<52} {:4} of {:4}, {:5.1f}%  (goal: at least {}%; {})\n", what, part, all,
               share, goal, share >= goal ? "met" : "MISSED");
  };
  print_share("runs that gave each bug a reproducer of its own", score.separated, score.runs, 95);
  print_share("minimized cases that the same one fix cures", score.kept, score.shrunk, 98);
  std::vector<std::size_t>& causes = score.causes_of_a_bug;
  std::sort(causes.begin(), causes.end());
  const std::size_t median = causes[causes.size() / 2];
  fmt::print("  causes for a bug: median {}, most {}  (goal: a median of at most 2; {})\n", median,
             causes.back(), median <= 2 ? "met" : "MISSED");
}

}  // namespace
}  // namespace cutpoint::bench

/// The one argument is the number of seeds.
int main(int count, char** arguments) {
  using namespace cutpoint::bench;
  const std::uint64_t seeds = count > 1 ? std::stoull(arguments[1]) : 3;
  const std::vector<std::string> on_disk{"delete-not-synced",    "draft-not-synced",
                                         "rename-not-synced",    "log-cleared-first",
                                         "torn-record-rejected", "torn-tail-kept"};
  const std::string one_crash = R"({"reorder": true, "tear": true})";
  const Store stores[] = {{"log-and-snapshot", one_crash, on_disk},
                          {"flash-map-with-bugs",
                           one_crash,
                           {"delete-not-synced", "copy-not-synced", "cut-in-collection",
                            "torn-program-looks-erased", "full-block-rejected"}},
                          {"log-and-snapshot", R"("power-loss")", on_disk}};
  // Such a pair is one bug: with the first in, the second has no effect on any case.
  const Bugs hidden[] = {{"torn-record-rejected", "torn-tail-kept"},
                         {"cut-in-collection", "copy-not-synced"}};
  for (const Store& store : stores) {
    fmt::print("{}: 300 random scripts of up to 20 operations, with the faults {}\n", store.type,
               store.faults);
    Score score;
    for (const Bugs& bugs : pairs_and_triples(store.bugs)) {
      const bool masked = std::any_of(std::begin(hidden), std::end(hidden), [&](const Bugs& pair) {
        return std::includes(bugs.begin(), bugs.end(), pair.begin(), pair.end());
      });
      for (std::uint64_t seed = 0; seed < seeds && !masked; ++seed) {
        score_run(store, bugs, R"({"mode": "random", "cases": 300, "max_ops": 20})", seed, score);
      }
    }
    print_score(score);
    std::fflush(stdout);
  }
}
