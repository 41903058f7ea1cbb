#include <algorithm>
#include <set>

#include "cutpoint/judge/script_walk.hpp"
#include "cutpoint/shrink/passes.hpp"
#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint {

namespace {

constexpr std::uint64_t kRunsToTryShorter = 30'000;

/// Values to try in place of `value`, the boldest first.
std::vector<std::int64_t> lower_values(std::int64_t min, std::int64_t value) {
  std::vector<std::int64_t> values;
  for (auto gap = static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(min); gap > 0;
       gap /= 2) {
    values.push_back(static_cast<std::int64_t>(static_cast<std::uint64_t>(value) - gap));
  }
  return values;
}

const std::vector<Parameter>& parameters_of(const Shrinker& shrinker, const Call& call) {
  return shrinker.config().target->vocabulary()[call.type].parameters;
}

std::uint32_t free_length(const Shrinker& shrinker) { return shrinker.length() - shrinker.setup(); }

void remove_operations(Shrinker& shrinker) {
  const std::uint32_t setup = shrinker.setup();
  for (std::uint32_t count = free_length(shrinker); count > 0;
       count = count > 4 ? count / 2 : count - 1) {
    for (std::uint32_t end = shrinker.length(); end >= setup + count && shrinker.has_budget();) {
      const bool removed =
          shrinker.attempt_script(without_operations(shrinker.best(), end - count, count));
      end = std::min(shrinker.length(), end - (removed || count > 4 ? count : 1));
    }
  }
  // An operation and the one that undoes it can often go only together.
  for (std::uint32_t last = setup + 2;
       last < shrinker.length() && free_length(shrinker) <= 2 * kShortScript; ++last) {
    for (std::uint32_t first = setup; first + 1 < last && last < shrinker.length(); ++first) {
      shrinker.attempt_script(
          without_operations(without_operations(shrinker.best(), last, 1), first, 1));
    }
  }
}

/// The best, with each key after the setup replaced by what `rename` gives for it.
template <class Rename>
Scenario with_keys(const Shrinker& shrinker, Rename rename) {
  Scenario scenario = shrinker.best();
  for (Call& call : std::span(scenario.script).subspan(shrinker.setup())) {
    const std::vector<Parameter>& parameters = parameters_of(shrinker, call);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      call.arguments[i] = parameters[i].is_key ? rename(call.arguments[i]) : call.arguments[i];
    }
  }
  return scenario;
}

void lower_keys(Shrinker& shrinker) {
  std::set<std::int64_t> keys;
  with_keys(shrinker, [&](std::int64_t key) { return *keys.insert(key).first; });
  const std::vector<std::int64_t> sorted(keys.begin(), keys.end());
  if (shrinker.attempt_script(with_keys(shrinker, [&](std::int64_t key) {
        return std::lower_bound(sorted.begin(), sorted.end(), key) - sorted.begin();
      }))) {
    return;
  }
  for (const std::int64_t old_key : sorted) {
    for (const std::int64_t new_key : lower_values(0, old_key)) {
      if (!shrinker.has_budget() ||
          shrinker.attempt_script(with_keys(
              shrinker, [&](std::int64_t key) { return key == old_key ? new_key : key; }))) {
        break;
      }
    }
  }
}

void lower_arguments(Shrinker& shrinker) {
  for (std::size_t step = shrinker.setup(); step < shrinker.length() && shrinker.has_budget();
       ++step) {
    const Call call = shrinker.best().script[step];
    const std::vector<Parameter>& parameters = parameters_of(shrinker, call);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      for (const std::int64_t value : lower_values(parameters[i].min, call.arguments[i])) {
        Scenario lowered = shrinker.best();
        lowered.script[step].arguments[i] = value;
        if (shrinker.attempt_script(lowered)) {
          break;
        }
      }
    }
  }
}

bool make_up_for_length(Shrinker& shrinker, const Scenario& shorter) {
  Scenario largest = shorter;
  Scenario least = shorter;
  for (std::size_t step = shrinker.setup(); step < shorter.script.size(); ++step) {
    const Call& call = shorter.script[step];
    const std::vector<Parameter>& parameters = parameters_of(shrinker, call);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const Parameter& parameter = parameters[i];
      if (parameter.is_key || !parameter.labels.empty()) {
        continue;
      }
      largest.script[step].arguments[i] =
          *std::max_element(parameter.tried.begin(), parameter.tried.end());
      least.script[step].arguments[i] = parameter.min;
      Scenario lowered = shorter;
      lowered.script[step].arguments[i] -= call.arguments[i] > parameter.min ? 1 : 0;
      if (lowered != shorter && shrinker.attempt_script(lowered)) {
        return true;
      }
    }
  }
  return (largest != shorter && shrinker.attempt_script(largest)) ||
         (least != shorter && shrinker.attempt_script(least));
}

void trade_for_length(Shrinker& shrinker) {
  if (free_length(shrinker) > 2 * kShortScript) {
    return;
  }
  for (std::uint32_t step = shrinker.length();
       step-- > shrinker.setup() && shrinker.has_budget();) {
    if (make_up_for_length(shrinker, without_operations(shrinker.best(), step, 1))) {
      return;
    }
  }
}

void search_shorter_scripts(Shrinker& shrinker) {
  const SubjectFactory& subject = *shrinker.config().target;
  const std::uint32_t length = free_length(shrinker);
  const Script setup(shrinker.best().script.begin(),
                     shrinker.best().script.begin() + shrinker.setup());
  const std::uint64_t limit = shrinker.runs_spent() + kRunsToTryShorter;
  bool found = false;
  const auto goes_on = [&] {
    return !found && shrinker.has_budget() && shrinker.runs_spent() < limit;
  };
  for (std::uint32_t shorter = 1; shorter < length && length <= kShortScript && goes_on();
       ++shorter) {
    const std::vector<Call> calls = list_calls(subject.vocabulary(), {.keys = shorter});
    ScriptWalk(subject, calls, setup).for_each({}, shorter, [&](const Script& script) {
      found = shrinker.attempt_faults_in(script, 0);
      return goes_on();
    });
  }
}

}  // namespace

const ShrinkPass kRemoveOperations{"remove-operations", remove_operations};
const ShrinkPass kLowerKeys{"lower-keys", lower_keys};
const ShrinkPass kLowerArguments{"lower-arguments", lower_arguments};
const ShrinkPass kTradeForLength{"trade-for-length", trade_for_length};
const ShrinkPass kSearchShorterScripts{"search-shorter-scripts", search_shorter_scripts};

}  // namespace cutpoint
