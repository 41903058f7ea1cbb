// Every planted bug: how long each driver takes to find it, and how well it is then shrunk.

#include <fmt/core.h>

#include "command.hpp"
#include "cutpoint/campaign/fuzz_target.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/judge/cause_finder.hpp"
#include "cutpoint/process/wire.hpp"
#include "cutpoint/search/check.hpp"
#include "cutpoint/search/probe.hpp"
#include "cutpoint/search/random.hpp"
#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint::bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kPatience{10};
constexpr std::uint64_t kShrinkRuns = 5;
constexpr std::uint64_t kMostTries = 1000;
constexpr double kGoal = 95;

struct Found {
  std::optional<double> seconds{};
  std::size_t length = 0;
};

bool is_planted(const Spec& spec, const Violation& violation) {
  return spec.expect.welcomes(signature_of(spec.rig.property, violation));
}

/// The spec as the two sampling drivers get it: the same bounds for both, and no end of cases.
Spec for_sampling(const Spec& given) {
  Spec spec = campaign::widened(given, campaign::Widen::stated_too);
  spec.search.mode = SearchMode::random;
  spec.search.cases = std::uint64_t{1} << 30U;
  return spec;
}

Found search_exhaustively(Spec spec) {
  constexpr std::uint32_t kLongest = 256;
  spec.search.mode = SearchMode::exhaustive;
  spec.search.max_ops = std::min(spec.search.max_ops, kLongest);
  const Clock::time_point start = Clock::now();
  try {
    const Result result = check(spec, {.shrink = false, .keep_going = [&](double) {
                                         return Clock::now() - start < kPatience;
                                       }});
    if (result.failure && result.expected) {
      return {std::chrono::duration<double>(Clock::now() - start).count(), result.length_found};
    }
  } catch (const InputError&) {
    // It has too many different operations to list.
  }
  return {};
}

std::optional<double> search_with_libfuzzer(const Spec& spec) {
  const Workshop shop;
  shop.write("spec.json", dump_json(spec.source));
  const Value result =
      shop.shell(fmt::format("{} fuzz spec.json --time {}s --jobs 1 --widen --until-failure --json",
                             shell_word(CUTPOINT_BINARY_DIR "/fuzz/cutpoint-planted-fuzz"),
                             kPatience.count()))
          .first("failures");
  for (const Value& failure : result.items()) {
    if (spec.expect.welcomes(failure.find("signature")->text())) {
      return failure.find("found_after")->real();
    }
  }
  return std::nullopt;
}

struct Shrunk {
  bool same_signature = false;
  std::size_t length = 0;
};

/// One random search up to the planted bug, and both shrinkers on what it found.
struct Trial {
  bool found = false;
  double seconds = 0;
  Shrunk ours{};
  Shrunk rapidcheck{};
};

Trial run_trial(const Spec& spec, std::uint64_t seed, bool isolated) {
  const Clock::time_point start = Clock::now();
  const Isolation isolation = isolated ? Isolation::always() : Isolation::never();
  Runner runner(spec.rig, isolation);
  Explorer explorer(runner, spec.faults);
  for (std::uint64_t number = 0; Clock::now() - start < kPatience; ++number) {
    const std::optional<Failure> failure =
        explore(spec, generate_case(spec, seed, number), explorer);
    if (!failure || !is_planted(spec, failure->violation)) {
      continue;
    }
    Trial trial{true, std::chrono::duration<double>(Clock::now() - start).count()};
    const auto measure = [&](const Scenario& scenario) {
      const std::optional<Violation> again = Runner(spec.rig, isolation).run(scenario);
      return Shrunk{again && again->kind == failure->violation.kind, scenario.script.size()};
    };
    trial.ours = measure(shrink(spec.rig, *failure, isolated).scenario);
    // It keeps the cause, as ours must. Left to itself it can take minutes, so it has a limit.
    CauseFinder finder(spec.rig, isolation);
    const std::string cause = finder.cause_of(*failure).name;
    const auto work = [&] { return runner.work() + finder.work(); };
    const std::uint64_t work_limit = work() + kLeastShrinkBudget;
    explorer.on_failure([&](const Failure& other) {
      return other.violation.kind != failure->violation.kind ||
             finder.cause_of(other).name != cause;
    });
    std::uint64_t tries = 0;
    Scenario smallest = failure->scenario;
    shrink_with_rapidcheck(spec, seed, number, [&](const CaseDraw& drawn_case) {
      heartbeat().beat();
      const bool may_try = tries++ < kMostTries && work() < work_limit;
      const auto again = may_try ? explore(spec, drawn_case, explorer) : std::nullopt;
      if (again) {
        smallest = again->scenario;
      }
      return again.has_value();
    });
    trial.rapidcheck = measure(smallest);
    return trial;
  }
  return {};
}

Trial run_trial_in_child(const Spec& spec, std::uint64_t seed, bool isolated) {
  Child child(
      [&](const Child::Send& send) {
        send(wire::Writer()(run_trial(spec, seed, isolated)).bytes());
      },
      spec.rig.timeout, Child::Output::capture);
  if (const std::optional<Bytes> message = child.await_message()) {
    return wire::Reader(*message).next<Trial>();
  }
  if (isolated) {
    throw std::runtime_error(spec.name + ": a trial " + describe(*child.ending()));
  }
  return run_trial_in_child(spec, seed, true);
}

struct Score {
  std::size_t runs = 0;
  std::size_t same_signature = 0;
  std::size_t judged = 0;  ///< runs for which the shortest script is known
  std::size_t shortest = 0;

  void add(const Shrunk& shrunk, std::optional<std::size_t> least) {
    ++runs;
    same_signature += shrunk.same_signature ? 1 : 0;
    judged += least ? 1U : 0U;
    shortest += least && shrunk.same_signature && shrunk.length <= *least ? 1U : 0U;
  }

  std::string share_shortest() const {
    return judged == 0 ? "-" : fmt::format("{}/{}", shortest, judged);
  }
  double percent_shortest() const {
    return 100 * static_cast<double>(shortest) / static_cast<double>(judged);
  }
};

std::string milliseconds(std::optional<double> seconds) {
  return seconds ? fmt::format("{:.1f}", *seconds * 1000) : "-";
}

constexpr const char* kRow = "  {:<52.52} {:>10} {:>10} {:>10} {:>8} {:>9} {:>10}\n";

void measure_bug(const Spec& spec, Score& all_ours, Score& all_rapidcheck) {
  const Found exhaustive = search_exhaustively(spec);
  // Exhaustive search goes shortest first, but it does not try to do without what a spec fixes.
  const bool knows_least = exhaustive.seconds && spec.setup.empty() && !spec.script;
  const auto least = knows_least ? std::optional(exhaustive.length) : std::nullopt;

  const Spec sampled = for_sampling(spec);
  const Probe probed = probe(sampled);
  Score ours;
  Score rapidcheck;
  std::vector<double> times;
  for (std::uint64_t seed = 0;
       seed < kShrinkRuns && times.size() == seed && !probed.nondeterministic; ++seed) {
    if (const Trial trial = run_trial_in_child(sampled, seed, probed.needs_isolation);
        trial.found) {
      times.push_back(trial.seconds);
      ours.add(trial.ours, least);
      all_ours.add(trial.ours, least);
      rapidcheck.add(trial.rapidcheck, least);
      all_rapidcheck.add(trial.rapidcheck, least);
    }
  }
  std::sort(times.begin(), times.end());
  fmt::print(fmt::runtime(kRow), spec.name, milliseconds(exhaustive.seconds),
             milliseconds(times.empty() ? std::nullopt : std::optional(times[times.size() / 2])),
             milliseconds(search_with_libfuzzer(spec)), least ? std::to_string(*least) : "-",
             ours.share_shortest(), rapidcheck.share_shortest());
  std::fflush(stdout);
}

void run(const std::string& folder) {
  fmt::print(
      "Milliseconds to find each planted bug on one core, or - if not within {} s; its shortest "
      "script;\n"
      "and the runs in which each shrinker reached that. RapidCheck's time is the median of {} "
      "seeds.\n"
      "libFuzzer's includes its start, and the cost of the sanitizers.\n"
      "RapidCheck's shrinking is stopped after {} tries.\n",
      kPatience.count(), kShrinkRuns, kMostTries);
  fmt::print(fmt::runtime(kRow), "", "exhaustive", "RapidCheck", "libFuzzer", "shortest",
             "Cutpoint", "RapidCheck");
  Score ours;
  Score rapidcheck;
  for (const std::string& path : find_json_files(folder)) {
    if (read_json_file(path, is_reproducer)) {
      continue;
    }
    for (const Spec& spec : load_specs(path)) {
      if (spec.expect.verdict == Verdict::fails) {
        measure_bug(spec, ours, rapidcheck);
      }
    }
  }
  for (const auto& entry : {std::pair("Cutpoint", ours), std::pair("RapidCheck", rapidcheck)}) {
    const Score& score = entry.second;
    fmt::print(
        "  {:<10} kept the signature in {} of {} runs, and reached the shortest script in {} "
        "({:.1f}%)\n",
        entry.first, score.same_signature, score.runs, score.share_shortest(),
        score.percent_shortest());
  }
  fmt::print(
      "  (goal for Cutpoint: every signature, and {}% shortest; {})\n", kGoal,
      ours.same_signature == ours.runs && ours.percent_shortest() >= kGoal ? "met" : "MISSED");
}

}  // namespace
}  // namespace cutpoint::bench

int main(int argc, char** argv) {
  try {
    cutpoint::bench::run(argc > 1 ? argv[1] : CUTPOINT_SOURCE_DIR "/properties/planted");
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
