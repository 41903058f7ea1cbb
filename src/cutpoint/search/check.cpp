#include "cutpoint/search/check.hpp"

#include <fmt/core.h>

#include <system_error>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/cause_finder.hpp"
#include "cutpoint/judge/idle_faults.hpp"
#include "cutpoint/search/exhaustive.hpp"
#include "cutpoint/search/probe.hpp"
#include "cutpoint/search/random.hpp"
#include "cutpoint/search/workers.hpp"
#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint {
namespace {

constexpr std::string_view kSearchAgain = "`replay --search` tries this script's faults afresh";

/// One spec's search. It runs fast, with many executions in each worker, for as long as that agrees
/// with fresh processes; at the first sign that it does not, it starts again with isolation.
class Checker {
 public:
  Checker(const Spec& spec, const CheckOptions& options, Progress& progress)
      : spec_(&spec),
        options_(&options),
        progress_(&progress),
        strategy_(spec.search.mode == SearchMode::random ? make_random(spec, options.seed)
                                                         : make_exhaustive(spec)) {
    progress.unit_count = strategy_->unit_count();
    if (progress.failing_unit) {
      // Its failure is not in `progress`, so it must run again.
      progress.finished.erase(*std::exchange(progress.failing_unit, std::nullopt));
    }
  }

  Result run() {
    std::optional<Failure> failure;
    isolated_ = progress_->isolated;
    if (keep_going()) {
      const Probe found = probe(*spec_);
      isolated_ = found.needs_isolation || progress_->isolated;
      failure = found.nondeterministic ? fail_at_start(*found.nondeterministic) : search();
    }
    std::optional<Sighting> last;
    if (failure) {
      refuse_invalid_test(failure->violation);
      last = {find_cause(spec_->rig, *failure), *failure};
    }
    std::vector<FoundFailure> failures = list_failures(*spec_, *progress_, options_->policy, last);
    const bool is_final =
        failure || units_left().empty() || !options_->will_resume || !options_->will_resume();
    if (is_final && !confirm_all(std::span(failures).first(failures.size() - (last ? 1 : 0)))) {
      isolate();
      return run();
    }
    Result result = conclude_with(*spec_, *progress_, std::move(failures), options_->shard);
    if (is_final && options_->shrink) {
      minimize(result);
    }
    if (!unconfirmed_.empty()) {
      result.notes.push_back(
          "a worker met this, and fresh processes did not, as when the subject reads uninitialized "
          "memory: " +
          unconfirmed_);
    }
    if (lost_a_worker_) {
      result.notes.emplace_back("a worker died, and its cases passed when they were run again");
    }
    if (isolated_) {
      result.notes.emplace_back(
          "the subject keeps state outside itself: each start had a fresh process");
    }
    return result;
  }

 private:
  using Clock = std::chrono::steady_clock;

  void minimize(Result& result) const {
    std::vector<FoundFailure> failures = failures_of(result);
    auto left = std::count_if(failures.begin(), failures.end(),
                              [](const FoundFailure& found) { return !found.known; });
    bool ran_out = false;
    for (FoundFailure& found : std::span(failures).first(static_cast<std::size_t>(left))) {
      const Clock::time_point now = Clock::now();
      const Clock::time_point end = now + (options_->shrink_until - now) / left--;
      const auto interrupted = [&] {
        const bool late = Clock::now() > end;
        ran_out = ran_out || late;
        return late || (options_->interrupted && options_->interrupted());
      };
      try {
        Failure best =
            shrink_with(spec_->rig, found.failure, {isolated_, found.origin.setup, interrupted});
        if (best.scenario != found.failure.scenario) {
          found.origin.as_found = std::exchange(found.failure, std::move(best)).scenario;
        }
      } catch (const std::system_error& error) {
        result.notes.push_back(fmt::format("it is not minimized: {}", error.what()));
      }
    }
    if (ran_out) {
      result.notes.emplace_back("the time ran out in shrinking; `shrink` goes on from there");
    }
    set_failures(result, std::move(failures));
  }

  /// False if one of them fails only where executions share a process.
  bool confirm_all(std::span<FoundFailure> failures) {
    for (FoundFailure& found : failures) {
      Violation& seen = found.failure.violation;
      if (seen.is(ViolationKind::hang)) {
        continue;  // it was met in a fresh process, and has had the whole timeout
      }
      const std::optional<Violation> violation = confirm(found.failure);
      if (!isolated_ && (!violation || violation->kind != seen.kind)) {
        unconfirmed_ = seen.message;
        return false;
      }
      if (violation->kind != seen.kind) {
        found.origin.cause = find_cause(spec_->rig, {found.failure.scenario, *violation});
        found.known = false;
        found.reproducer_path.clear();
      }
      seen = *violation;
      found.expected = found.known || welcomes(spec_->expect, spec_->rig.property, seen);
    }
    return true;
  }

  void isolate() {
    isolated_ = progress_->isolated = true;
    progress_->start_again();
  }

  Failure fail_at_start(const Scenario& scenario) {
    progress_->start_again();
    progress_->failing_unit = 0;
    progress_->finished = {{0, Tally{.cases = 1}}};
    return {scenario, nondeterminism()};
  }

  std::optional<Failure> search() {
    if (isolated_) {
      check_can_be_isolated(*spec_);
    }
    std::optional<Stop> stop =
        run_units(units_left(), isolated_ ? Isolation::always() : Isolation::never());
    if (!stop) {
      return std::nullopt;
    }
    if (!stop->failure && !isolated_) {
      // From the execution that killed the worker on, a death is one more violation.
      stop = run_units({stop->unit}, {stop->lives_survived}, true);
      if (!stop && !std::exchange(lost_a_worker_, true)) {
        return search();  // once, that may be the machine's doing, and is not worth the night's
                          // work
      }
    }
    if (stop && stop->failure) {
      if (const std::optional<Violation> violation = confirm(*stop->failure)) {
        progress_->finished[stop->unit] = stop->tally;
        progress_->failing_unit = stop->unit;
        for (Sighting& sighting : stop->sightings) {
          progress_->sightings.add(std::move(sighting));
        }
        return Failure{stop->failure->scenario, *violation};
      }
    }
    if (isolated_) {
      throw InputError(fmt::format("a worker {} outside the subject; look at the model",
                                   describe(stop->ending)));
    }
    unconfirmed_ = stop && stop->failure ? stop->failure->violation.message : "";
    isolate();
    return search();
  }

  std::optional<Violation> confirm(const Failure& failure) const {
    std::optional<Violation> violation;
    try {
      violation = cutpoint::run(config_to_repeat(spec_->rig, failure.violation), failure.scenario);
    } catch (const InvalidScenario&) {
      // Its writes were different this time, which is dealt with below.
    }
    return violation || !isolated_ ? violation : nondeterminism();
  }

  std::vector<std::uint64_t> units_left() const {
    std::vector<std::uint64_t> units;
    for (std::uint64_t unit = 0; unit < progress_->unit_count; ++unit) {
      if (options_->shard.has(unit) && !progress_->is_finished(unit)) {
        units.push_back(unit);
      }
    }
    return units;
  }

  std::optional<Stop> run_units(std::vector<std::uint64_t> units, Isolation isolation,
                                bool to_the_end = false) {
    const Job job{spec_,     strategy_.get(),  options_->seed,
                  isolation, std::move(units), options_->policy};
    return run_in_workers(job, options_->jobs, *progress_,
                          [&] { return keep_going() || to_the_end; });
  }

  bool keep_going() {
    if (!options_->keep_going) {
      return true;
    }
    // Summing the weights at every report would cost more than a small unit does.
    constexpr std::chrono::milliseconds kEstimateAge{100};
    if (const auto now = std::chrono::steady_clock::now(); now - estimated_at_ > kEstimateAge) {
      estimated_at_ = now;
      double done = 0;
      double all = 0;
      for (std::uint64_t unit = options_->shard.index; unit < progress_->unit_count;
           unit += options_->shard.count) {
        const double weight = strategy_->weight(unit);
        all += weight;
        done += progress_->is_finished(unit) ? weight : 0;
      }
      share_done_ = all > 0 ? done / all : 1;
    }
    return options_->keep_going(share_done_);
  }

  const Spec* spec_;
  const CheckOptions* options_;
  Progress* progress_;
  std::unique_ptr<Strategy> strategy_;
  bool isolated_ = false;
  bool lost_a_worker_ = false;
  std::string unconfirmed_;
  double share_done_ = 0;
  std::chrono::steady_clock::time_point estimated_at_{};
};

}  // namespace

Result check(const Spec& spec, const CheckOptions& options, Progress& progress) {
  return Checker(spec, options, progress).run();
}

Result check(const Spec& spec, const CheckOptions& options) {
  Progress progress;
  return check(spec, options, progress);
}

Result replay(const Reproducer& reproducer) {
  const Case& the_case = reproducer.the_case;
  IdleFaultFinder idle(the_case.scenario);
  std::optional<Violation> violation;
  try {
    violation = run(the_case.rig, the_case.scenario, &idle);
  } catch (const InvalidScenario& error) {
    throw InvalidScenario(fmt::format("{}; {}", error.what(), kSearchAgain));
  }
  Result result = judge_replay(reproducer, violation);
  result.notes.insert(result.notes.end(), idle.notes().begin(), idle.notes().end());
  if (!violation && !idle.notes().empty()) {
    result.notes.emplace_back(kSearchAgain);
  }
  return result;
}

Result search_again(const Spec& spec, const Cause& saved, CheckOptions options) {
  options.policy.keeps_going = true;
  Result result = check(spec, options);
  std::vector<FoundFailure> failures = failures_of(result);
  const auto rank = [&](const FoundFailure& found) {
    const Cause& cause = found.origin.cause;
    return std::tuple(found.expected, cause.name != saved.name, !cause.resembles(saved));
  };
  std::stable_sort(failures.begin(), failures.end(),
                   [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  const bool is_there = std::any_of(failures.begin(), failures.end(), [&](const auto& found) {
    return found.origin.cause.resembles(saved);
  });
  if (!saved.name.empty() && !is_there && !result.cut_short) {
    result.notes.push_back("the search did not meet the cause that was saved, " + saved.name);
  }
  set_failures(result, std::move(failures));
  return result;
}

Result judge_replay(const Reproducer& reproducer, const std::optional<Violation>& violation) {
  const Scenario& scenario = reproducer.the_case.scenario;
  Result result{
      .name = reproducer.name, .rig = reproducer.the_case.rig, .expect = reproducer.expect};
  result.bounds = fmt::format("{} storage; one case of {}", name_of(result.rig.storage.type),
                              counted(scenario.script.size(), "operation"));
  result.tally.cases = 1;
  result.tally.states = scenario.has_damage() ? 1 : scenario.crashes.size();
  result.verdict = violation ? Verdict::fails : Verdict::holds;
  result.expected = reproducer.expect.verdict == Verdict::holds;
  if (violation) {
    refuse_invalid_test(*violation);
    result.expected = welcomes(reproducer.expect, result.rig.property, *violation);
    FoundFailure found{{scenario, *violation}, reproducer.origin};
    found.origin.cause = find_cause(result.rig, found.failure);
    found.expected = result.expected;
    found.length_found = scenario.script.size();
    const Cause& saved = reproducer.origin.cause;
    if (!saved.name.empty() && !saved.resembles(found.origin.cause)) {
      result.notes.push_back("it was saved with another cause: " + saved.name);
    }
    set_failures(result, {found});
  }
  return result;
}

}  // namespace cutpoint
