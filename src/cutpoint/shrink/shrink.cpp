#include "cutpoint/shrink/shrink.hpp"

#include <algorithm>

#include "cutpoint/judge/cause_finder.hpp"
#include "cutpoint/judge/explorer.hpp"
#include "cutpoint/process/wire.hpp"
#include "cutpoint/shrink/passes.hpp"

namespace cutpoint {

namespace {

constexpr std::uint64_t kMostBudget = 3'000'000'000;
constexpr std::uint64_t kRunsInBudget = 2000;
constexpr std::uint64_t kRunsToRefit = 300;
/// A run that costs more than this is counted as several, so that a search of the shorter scripts
/// stays a small part of the budget.
constexpr std::uint64_t kMostWorkInRun = 3'300;

/// No search cuts between an append's new size and its data, so shrinking must not end there.
class SplitAppendFinder final : public RunObserver {
 public:
  void lived(Simulator& /*simulator*/, Execution& execution, const Crash* crash) override {
    found = found || (crash != nullptr && execution.splits_an_append(crash->moment));
  }

  bool found = false;
};

/// Accepts the cases that fail with the cause of the one that it starts from.
class SameCause final : public ShrinkPredicate {
 public:
  using Accepted = std::function<void(const Failure&)>;

  SameCause(const TestConfig& config, const Failure& failure, Isolation isolation,
            Accepted accepted)
      : config_(&config),
        runner_(config, isolation),
        finder_(config, isolation),
        found_(failure.violation),
        accepted_(std::move(accepted)) {
    found_ = judge(failure.scenario).value_or(found_);
    may_split_appends_ = split_an_append_;
    run_cost_ = std::max<std::uint64_t>(runner_.work(), 1);
    symptom_ = symptom_of(config, found_);
    cause_ = finder_.cause_of({failure.scenario, found_}).name;
    const std::uint64_t most =
        config.target->traits().runs_programs ? kLeastShrinkBudget : kMostBudget;
    budget_ = work() + std::clamp(run_cost_ * kRunsInBudget, kLeastShrinkBudget, most);
  }

  bool accepts(const Scenario& scenario) override {
    const std::optional<Violation> violation = judge(scenario);
    if (!violation || !looks_alike(*violation) || (split_an_append_ && !may_split_appends_) ||
        finder_.cause_of({scenario, *violation}).name != cause_) {
      return false;
    }
    accepted_({scenario, *violation});
    return true;
  }

  bool place_faults(const Script& script, std::uint32_t first_struck, const Scenario& like,
                    const std::function<bool(const Scenario&)>& take) override {
    const std::uint64_t limit = std::min(budget_, work() + run_cost_ * kRunsToRefit);
    Explorer explorer(runner_, faults_of(like));
    explorer.limit_work(limit - std::min(limit, finder_.work()));
    explorer.on_failure([&](const Failure& failure) {
      return work() < limit &&
             (!looks_alike(failure.violation) || finder_.cause_of(failure).name != cause_);
    });
    const std::optional<Failure> failure = explorer.exhaust(script, first_struck);
    return failure && take(failure->scenario);
  }

  bool has_budget() const override { return work() < budget_; }
  std::uint64_t runs_spent() const override { return work() / std::min(run_cost_, kMostWorkInRun); }

 private:
  std::optional<Violation> judge(const Scenario& scenario) {
    try {
      SplitAppendFinder splits;
      std::optional<Violation> violation = found_.is(ViolationKind::nondeterministic)
                                               ? runner_.run_twice(scenario, &splits)
                                               : runner_.run(scenario, &splits);
      split_an_append_ = splits.found;
      return violation;
    } catch (const InvalidScenario&) {
      return std::nullopt;  // a fault has lost its place, which is one more way of not failing
    }
  }

  bool looks_alike(const Violation& violation) const {
    return violation.kind == found_.kind && symptom_of(*config_, violation) == symptom_;
  }

  std::uint64_t work() const { return runner_.work() + finder_.work(); }

  const TestConfig* config_;
  Runner runner_;
  CauseFinder finder_;
  Violation found_;
  Accepted accepted_;
  std::string symptom_;
  std::string cause_;
  std::uint64_t run_cost_ = 0;
  std::uint64_t budget_ = 0;
  bool split_an_append_ = false;  ///< the case that was judged last did
  bool may_split_appends_ = false;
};

void run_all_passes(Shrinker& shrinker, const Violation& violation) {
  const std::array passes{kRemoveOperations, kRemoveFaults,   kMakeFaultsPlain,
                          kLowerKeys,        kLowerArguments, kLowerCuts};
  const bool refits = !violation.is(ViolationKind::nondeterministic);
  const auto run_passes = [&] {
    // Moving the faults along with the operations is cheap, so it goes as far as it can first.
    for (const bool refit : {false, refits}) {
      shrinker.allow_refitting(refit);
      shrinker.run(passes);
    }
  };
  const auto helps = [&](const ShrinkPass& pass) {
    const std::uint32_t before = shrinker.length();
    pass.run(shrinker);
    return shrinker.length() < before;
  };
  run_passes();
  while (refits && !violation.fatal && helps(kTradeForLength)) {
    run_passes();
  }
  if (refits && helps(kSearchShorterScripts)) {
    run_passes();
  }
}

bool is_interrupted(const ShrinkOptions& options) {
  return options.interrupted && options.interrupted();
}

/// The best that a child reached, and whether it lived to finish.
std::pair<Failure, bool> shrink_in_child(const TestConfig& config, Failure failure,
                                         Isolation isolation, const ShrinkOptions& options) {
  if (is_interrupted(options)) {
    return {failure, false};
  }
  Child child(
      [&](const Child::Send& send) {
        SameCause predicate(config, failure, isolation,
                            [&](const Failure& best) { send(wire::Writer()(best).bytes()); });
        Shrinker shrinker(config, predicate, failure.scenario, options.setup);
        run_all_passes(shrinker, failure.violation);
        send({});
      },
      isolation.after_lives == 0 ? std::max(config.timeout, kDefaultTimeout) : config.timeout,
      Child::Output::discard);
  while (!child.ending() && !is_interrupted(options)) {
    Child::wait_for_news(std::array{&child});
    while (const std::optional<Bytes> message = child.take_message()) {
      if (message->empty()) {
        return {failure, true};
      }
      failure = wire::Reader(*message).next<Failure>();
    }
  }
  return {failure, false};
}

std::optional<Failure> confirm(const TestConfig& config, const Failure& failure) {
  try {
    const std::optional<Violation> violation = run(config, failure.scenario);
    if (violation && violation->kind == failure.violation.kind) {
      return Failure{failure.scenario, *violation};
    }
  } catch (const InvalidScenario&) {
    // It depended on state that a fresh process does not have.
  }
  return std::nullopt;
}

/// Each try waits a small part of the timeout, and only the result is given all of it. If that
/// shows a slow call to have passed for a hang, the tries wait longer.
Failure shrink_hang(const TestConfig& config, const Failure& failure,
                    const ShrinkOptions& options) {
  constexpr int kGrowth = 8;
  TestConfig hasty = config;
  for (hasty.timeout = short_timeout(config);; hasty.timeout *= kGrowth) {
    hasty.timeout = std::min(hasty.timeout, config.timeout);
    Failure best = shrink_in_child(hasty, failure, Isolation::always(), options).first;
    if (best.scenario == failure.scenario || hasty.timeout == config.timeout) {
      return best;
    }
    TestConfig patient = config;
    if (is_interrupted(options)) {
      patient.timeout = std::min(config.timeout, hasty.timeout * kGrowth);
    }
    if (const std::optional<Failure> confirmed = confirm(patient, best)) {
      return *confirmed;
    }
  }
}

}  // namespace

Failure shrink_with(const TestConfig& config, const Failure& failure,
                    const ShrinkOptions& options) {
  if (failure.violation.is(ViolationKind::hang)) {
    return shrink_hang(config, failure, options);
  }
  Failure best = failure;
  if (!options.isolated && !failure.violation.fatal && !config.target->traits().global_state &&
      !failure.violation.is(ViolationKind::nondeterministic)) {
    const auto [reached, finished] = shrink_in_child(config, best, Isolation::never(), options);
    const std::optional<Failure> confirmed = confirm(config, reached);
    if (confirmed && finished) {
      return *confirmed;
    }
    best = confirmed.value_or(best);
  }
  // Each step of this was judged in fresh processes, so it needs no confirming.
  return shrink_in_child(config, best, Isolation::always(), options).first;
}

Failure shrink(const TestConfig& config, const Failure& failure, bool isolated,
               const Interrupted& interrupted) {
  return shrink_with(config, failure, {isolated, 0, interrupted});
}

}  // namespace cutpoint
