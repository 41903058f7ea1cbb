#include "cutpoint/shrink/shrink.hpp"

#include <set>
#include <tuple>

#include "cutpoint/judge/explorer.hpp"
#include "cutpoint/judge/script_walk.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {
namespace {

constexpr std::uint64_t kMostBudget = 3'000'000'000;
constexpr std::uint64_t kRunsInBudget = 2000;
constexpr std::uint64_t kRunsToRefit = 300;
constexpr std::uint64_t kRunsToTryShorter = 30'000;
constexpr std::uint64_t kMostWorkToTryShorter = 100'000'000;
/// Up to this length, faults are placed afresh anywhere; past it, only near the first crash or
/// later.
constexpr std::size_t kShortScript = 12;

/// The one ordering: every accepted change makes a scenario less by it.
auto rank(const Scenario& scenario) {
  std::size_t losses = 0;
  std::vector<CrashPoint> moments;
  for (const Crash& crash : scenario.crashes) {
    losses += crash.losses.size();
    moments.push_back(crash.moment);
  }
  return std::tuple(scenario.script.size(), scenario.crashes.size() + scenario.damage.size(),
                    losses, scenario.script, moments);
}

template <class T>
void erase_at(std::vector<T>& items, std::size_t first, std::size_t count = 1) {
  const auto begin = items.begin() + static_cast<std::ptrdiff_t>(first);
  items.erase(begin, begin + static_cast<std::ptrdiff_t>(count));
}

/// Values to try in place of `value`, the boldest first.
std::vector<std::int64_t> lower_values(std::int64_t min, std::int64_t value) {
  std::vector<std::int64_t> values;
  for (auto gap = static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(min); gap > 0;
       gap /= 2) {
    values.push_back(static_cast<std::int64_t>(static_cast<std::uint64_t>(value) - gap));
  }
  return values;
}

class Shrinker {
 public:
  using Report = std::function<void(const Failure&)>;

  Shrinker(const TestConfig& config, Failure failure, Isolation isolation, Report report)
      : config_(&config),
        runner_(config, isolation),
        best_(std::move(failure)),
        report_(std::move(report)) {}

  void run() {
    fails_alike(best_.scenario);
    run_cost_ = runner_.work();
    budget_ = std::clamp(run_cost_ * kRunsInBudget, kLeastShrinkBudget, kMostBudget);
    run_passes();
    while (trade_for_length()) {
      run_passes();
    }
    if (try_shorter_scripts()) {
      run_passes();
    }
  }

 private:
  void run_passes() {
    // Moving the faults along with the operations is cheap, so it goes as far as it can first.
    for (const bool refit : {false, true}) {
      refits_ = refit && !best_.violation.is(ViolationKind::nondeterministic);
      for (Scenario before; before != best_.scenario && has_budget();) {
        before = best_.scenario;
        remove_operations();
        remove_faults();
        lower_keys();
        lower_calls();
        lower_cuts();
      }
    }
  }

  void remove_operations() {
    for (std::uint32_t count = length(); count > 0; count = count > 4 ? count / 2 : count - 1) {
      for (std::uint32_t end = length(); end >= count && has_budget();) {
        const bool removed = attempt(without_operations(best_.scenario, end - count, count));
        end = std::min(length(), end - (removed || count > 4 ? count : 1));
      }
    }
    // An operation and the one that undoes it can often go only together.
    for (std::uint32_t last = 2; last < length() && length() <= 2 * kShortScript; ++last) {
      for (std::uint32_t first = 0; first + 1 < last && last < length(); ++first) {
        attempt(without_operations(without_operations(best_.scenario, last, 1), first, 1));
      }
    }
  }

  void remove_faults() {
    for (std::size_t i = best_.scenario.crashes.size(); i-- > 0;) {
      attempt_exactly([&](Scenario& s) { erase_at(s.crashes, i); });
    }
    for (std::size_t i = best_.scenario.damage.size(); i-- > 0;) {
      attempt_exactly([&](Scenario& s) { erase_at(s.damage, i); });
    }
    for (std::size_t i = 0; i < best_.scenario.crashes.size(); ++i) {
      const auto losses = [&] { return best_.scenario.crashes[i].losses.size(); };
      for (std::size_t count = losses(); count > 0; count /= 2) {
        for (std::size_t end = losses(); end >= count && has_budget(); end -= count) {
          attempt_exactly([&](Scenario& s) { erase_at(s.crashes[i].losses, end - count, count); });
        }
      }
    }
  }

  /// Renames a key everywhere at once, which keeps the operations on it together.
  void lower_keys() {
    std::set<std::int64_t> keys;
    for_each_key(best_.scenario, [&](std::int64_t& key) { keys.insert(key); });
    const std::vector<std::int64_t> sorted(keys.begin(), keys.end());
    Scenario ranked = best_.scenario;
    for_each_key(ranked, [&](std::int64_t& key) {
      key = std::lower_bound(sorted.begin(), sorted.end(), key) - sorted.begin();
    });
    if (attempt(ranked)) {
      return;
    }
    for (const std::int64_t old_key : sorted) {
      for (const std::int64_t new_key : lower_values(0, old_key)) {
        Scenario renamed = best_.scenario;
        for_each_key(renamed, [&](std::int64_t& key) { key = key == old_key ? new_key : key; });
        if (attempt(renamed)) {
          break;
        }
      }
    }
  }

  void lower_calls() {
    const Vocabulary& vocabulary = config_->target->vocabulary();
    for (std::size_t step = 0; step < length() && has_budget(); ++step) {
      const std::vector<Parameter>& parameters =
          vocabulary[best_.scenario.script[step].type].parameters;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        for (const std::int64_t value :
             lower_values(parameters[i].min, best_.scenario.script[step].arguments[i])) {
          Scenario lowered = best_.scenario;
          lowered.script[step].arguments[i] = value;
          if (attempt(lowered)) {
            break;
          }
        }
      }
    }
  }

  void lower_cuts() {
    for (std::size_t i = 0; i < best_.scenario.crashes.size(); ++i) {
      constexpr std::uint32_t kCutsTried = 64;
      for (std::uint32_t cut = 0; cut < std::min(kCutsTried, best_.scenario.crashes[i].moment.cut);
           ++cut) {
        attempt_exactly([&](Scenario& s) {
          s.crashes[i].moment.cut = cut;
          std::erase_if(s.crashes[i].losses, [&](const Loss& loss) { return loss.write > cut; });
        });
      }
    }
  }

  /// Drops an operation and changes arguments to make up for it: fewer writes fill a block if they
  /// are larger, and one point fewer renumbers the rest.
  bool trade_for_length() {
    if (!refits_ || best_.violation.fatal || length() > 2 * kShortScript) {
      return false;
    }
    for (std::uint32_t step = length(); step-- > 0 && has_budget();) {
      const Scenario shorter = without_operations(best_.scenario, step, 1);
      Scenario largest = shorter;
      Scenario least = shorter;
      for (std::size_t other = 0; other < shorter.script.size(); ++other) {
        const Call& call = shorter.script[other];
        const std::vector<Parameter>& parameters =
            config_->target->vocabulary()[call.type].parameters;
        for (std::size_t i = 0; i < parameters.size(); ++i) {
          const Parameter& parameter = parameters[i];
          if (parameter.is_key || !parameter.labels.empty()) {
            continue;
          }
          largest.script[other].arguments[i] =
              *std::max_element(parameter.tried.begin(), parameter.tried.end());
          least.script[other].arguments[i] = parameter.min;
          Scenario lowered = shorter;
          if (call.arguments[i] > parameter.min) {
            --lowered.script[other].arguments[i];
          }
          if (lowered != shorter && attempt(lowered)) {
            return true;
          }
        }
      }
      if ((largest != shorter && attempt(largest)) || (least != shorter && attempt(least))) {
        return true;
      }
    }
    return false;
  }

  /// Searches the shorter scripts outright: a minimum may share nothing with what was found.
  bool try_shorter_scripts() {
    if (!refits_ || length() > kShortScript) {
      return false;
    }
    const std::uint64_t limit = std::min(
        budget_, runner_.work() + std::min(run_cost_ * kRunsToTryShorter, kMostWorkToTryShorter));
    Explorer explorer(runner_, faults_of(best_.scenario));
    explorer.look_only_for(best_.violation.kind, limit);
    for (std::uint32_t shorter = 1; shorter < length() && runner_.work() < limit; ++shorter) {
      const std::vector<Call> calls = list_calls(config_->target->vocabulary(), {.keys = shorter});
      bool found = false;
      ScriptWalk(*config_->target, calls, {}).for_each({}, shorter, [&](const Script& script) {
        found = accept(explorer.exhaust(script, 0));
        return !found && runner_.work() < limit;
      });
      if (found) {
        return true;
      }
    }
    return false;
  }

  template <class Edit>
  void attempt_exactly(Edit edit) {
    Scenario candidate = best_.scenario;
    edit(candidate);
    if (has_budget()) {
      accept(fails_alike(candidate));
    }
  }

  /// Tries a changed script with the faults where they are, and then with them placed afresh.
  bool attempt(const Scenario& candidate) {
    if (!has_budget() || candidate == best_.scenario) {
      return false;
    }
    if (accept(fails_alike(candidate))) {
      return true;
    }
    const Faults faults = faults_of(best_.scenario);
    if (!refits_ || faults.crashes + faults.errors == 0) {
      return false;
    }
    const bool anywhere = candidate.script.size() <= kShortScript || candidate.crashes.empty();
    const std::uint32_t near = anywhere ? 0 : std::max(candidate.crashes[0].moment.step, 1U) - 1;
    Explorer explorer(runner_, faults);
    explorer.look_only_for(best_.violation.kind,
                           std::min(budget_, runner_.work() + run_cost_ * kRunsToRefit));
    return accept(explorer.exhaust(candidate.script, near));
  }

  std::optional<Failure> fails_alike(const Scenario& scenario) {
    try {
      const std::string& kind = best_.violation.kind;
      const auto violation = best_.violation.is(ViolationKind::nondeterministic)
                                 ? runner_.run_twice(scenario)
                                 : runner_.run(scenario);
      if (violation && violation->kind == kind) {
        return Failure{scenario, *violation};
      }
    } catch (const InvalidScenario&) {
      // A fault has lost its place, which is one more way of not failing.
    }
    return std::nullopt;
  }

  bool accept(std::optional<Failure> failure) {
    if (!failure || !(rank(failure->scenario) < rank(best_.scenario))) {
      return false;
    }
    best_ = std::move(*failure);
    report_(best_);
    return true;
  }

  template <class Visit>
  void for_each_key(Scenario& scenario, Visit visit) const {
    for (Call& call : scenario.script) {
      const std::vector<Parameter>& parameters =
          config_->target->vocabulary()[call.type].parameters;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        if (parameters[i].is_key) {
          visit(call.arguments[i]);
        }
      }
    }
  }

  std::uint32_t length() const { return static_cast<std::uint32_t>(best_.scenario.script.size()); }
  bool has_budget() const { return runner_.work() < budget_; }

  const TestConfig* config_;
  Runner runner_;
  Failure best_;
  Report report_;
  std::uint64_t run_cost_ = 0;
  std::uint64_t budget_ = 0;
  bool refits_ = false;
};

/// The best that a child reached, and whether it lived to finish.
std::pair<Failure, bool> shrink_in_child(const TestConfig& config, Failure failure,
                                         Isolation isolation, const Interrupted& interrupted) {
  Child child(
      [&](const Child::Send& send) {
        Shrinker(config, failure, isolation, [&](const Failure& best) {
          send(wire::Writer()(best).bytes());
        }).run();
        send({});
      },
      config.timeout, Child::Output::discard);
  while (!child.ending() && !(interrupted && interrupted())) {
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

}  // namespace

Failure shrink(const TestConfig& config, const Failure& failure, bool isolated,
               const Interrupted& interrupted) {
  Failure best = failure;
  if (!isolated && !failure.violation.fatal && !config.target->traits().global_state &&
      !failure.violation.is(ViolationKind::nondeterministic)) {
    const auto [reached, finished] = shrink_in_child(config, best, Isolation::never(), interrupted);
    const std::optional<Failure> confirmed = confirm(config, reached);
    if (confirmed && finished) {
      return *confirmed;
    }
    best = confirmed.value_or(best);
  }
  // Each step of this was judged in fresh processes, so it needs no confirming.
  return shrink_in_child(config, best, Isolation::always(), interrupted).first;
}

Scenario without_operations(Scenario scenario, std::uint32_t first, std::uint32_t count) {
  erase_at(scenario.script, first, count);
  std::erase_if(scenario.crashes, [&](const Crash& crash) {
    return crash.moment.step >= first && crash.moment.step < first + count;
  });
  for (Crash& crash : scenario.crashes) {
    crash.moment.step -= crash.moment.step >= first ? count : 0;
  }
  for (FieldDamage& change : scenario.damage) {
    change.after_steps -= std::min(count, change.after_steps - std::min(first, change.after_steps));
  }
  return scenario;
}

Faults faults_of(const Scenario& scenario) {
  Faults faults{.crashes = static_cast<std::uint32_t>(scenario.crashes.size()),
                .max_pending = 8,
                .errors = static_cast<std::uint32_t>(scenario.damage.size())};
  for (const Crash& crash : scenario.crashes) {
    for (const Loss& loss : crash.losses) {
      faults.tear = faults.tear || loss.piece != kWholeWrite;
      faults.reorder =
          faults.reorder || loss.piece == kWholeWrite || loss.write != crash.moment.cut;
    }
  }
  return faults;
}

}  // namespace cutpoint
