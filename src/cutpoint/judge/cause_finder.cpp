#include "cutpoint/judge/cause_finder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cutpoint/base/files.hpp"
#include "cutpoint/base/hash.hpp"
#include "cutpoint/judge/event_stacks.hpp"
#include "cutpoint/judge/scenario_edits.hpp"

namespace cutpoint {

namespace {

using Role = DecidingWrite::Role;

/// With its hash, a cause's name then fits whole into that of a file.
constexpr std::size_t kLongestLabel = 64;

/// One bug often leaves an earlier state at one cut, and a state that never was at the next.
std::string outcome_of(const TestConfig& config, const Violation& violation) {
  const bool about_contents = violation.is(ViolationKind::lost_acknowledged) ||
                              violation.is(ViolationKind::state_not_allowed);
  return (about_contents ? "contents" : violation.kind) + " " + symptom_of(config, violation);
}

/// The start of the run of failing numbers that ends with `top`, which fails. The first steps are
/// short, so as not to leap over a gap into another bug's run.
template <class Fails>
std::uint32_t start_of_run(std::uint32_t floor, std::uint32_t top, Fails fails) {
  constexpr int kShortSteps = 6;
  std::uint32_t stride = 1;
  for (int steps = 1; top > floor; ++steps) {
    std::uint32_t passing = top - std::min(stride, top - floor);
    if (fails(passing)) {
      top = passing;
      stride *= steps < kShortSteps ? 1 : 2;
      continue;
    }
    while (top - passing > 1) {
      const std::uint32_t middle = passing + (top - passing) / 2;
      (fails(middle) ? top : passing) = middle;
    }
    break;
  }
  return top;
}

Scenario with_plain_cut(Scenario scenario, std::size_t crash, std::uint32_t cut) {
  scenario.crashes[crash].moment.cut = cut;
  scenario.crashes[crash].losses.clear();
  scenario.crashes[crash].garbage = 0;
  return scenario;
}

/// With a crash that loses nothing in place of any in that operation. A crash ends the operation's
/// calls, so the later ones no longer fail.
Scenario with_cut_for(Scenario scenario, const FailedCallSite& site) {
  const std::uint32_t step = site.call.step;
  std::erase_if(scenario.failed_calls,
                [&](const FailedCall& call) { return call.step == step && call >= site.call; });
  std::vector<Crash>& crashes = scenario.crashes;
  std::erase_if(crashes,
                [&](const Crash& crash) { return steps_begun_at(crash.moment) == step + 1; });
  const auto later = std::find_if(crashes.begin(), crashes.end(), [&](const Crash& crash) {
    return steps_begun_at(crash.moment) > step;
  });
  crashes.insert(later, Crash{{step, false, site.writes_before}});
  return scenario;
}

}  // namespace

std::chrono::milliseconds short_timeout(const TestConfig& config) {
  constexpr std::chrono::milliseconds kShortest{60};
  return std::min(config.timeout, std::max(kShortest, config.timeout / 50));
}

TestConfig config_to_repeat(TestConfig config, const Violation& violation) {
  constexpr std::chrono::milliseconds kShortest{500};
  if (violation.is(ViolationKind::hang)) {
    config.timeout = std::min(config.timeout, std::max(kShortest, config.timeout / 6));
  }
  return config;
}

CauseFinder::CauseFinder(const TestConfig& config, Isolation isolation)
    : timeout_(config.timeout), config_(config), runner_(config_, isolation) {}

Cause CauseFinder::cause_of(const Failure& failure) {
  const Violation& violation = failure.violation;
  const std::optional<DecidingWrite> write = deciding_write(failure);
  std::string identity =
      signature_of(config_.property, violation) + " " + symptom_of(config_, violation);
  if (write) {
    identity += fmt::format(" {} {}", static_cast<int>(write->role), fingerprint_of(write->stack));
    identity += write->lacks_sync ? " unsynced" : "";
  }
  if (!write || write->stack.empty()) {
    // With no code to go by, the subject and the operation stand in for it.
    const Value* type = config_.subject.find("type");
    const bool in_script = violation.in_operation && violation.steps_begun > 0;
    identity += fmt::format(
        " {} {}", type != nullptr ? type->text() : "",
        write       ? write->call
        : in_script ? config_.target
                          ->vocabulary()[failure.scenario.script.at(violation.steps_begun - 1).type]
                          .name
                    : violation.activity);
  }
  CallStack stack = violation.is(ViolationKind::hang) ? CallStack() : resolve(violation.stack);
  if (stack.empty() && write) {
    stack = write->stack;
    stack.erase(stack.begin(), stack.begin() + static_cast<std::ptrdiff_t>(telling_frame(stack)));
  }
  const bool named = !stack.empty() && !stack[0].function.empty();
  const std::string label = violation.kind + (named ? "-in-" + stack[0].function : "");
  return {fmt::format("{}-{:08x}", cause_name(safe_file_name(label.substr(0, kLongestLabel))),
                      hash_text(identity) & 0xFFFFFFFFU),
          stack.empty() ? "" : describe(stack[0])};
}

std::optional<DecidingWrite> CauseFinder::deciding_write(const Failure& failure) {
  const Violation& violation = failure.violation;
  Scenario scenario = failure.scenario;
  if (violation.is(ViolationKind::nondeterministic) || scenario.has_damage()) {
    return std::nullopt;
  }
  wanted_ = outcome_of(config_, violation);
  config_.timeout = timeout_;
  config_.timeout = violation.is(ViolationKind::hang) ? short_timeout(config_) : timeout_;
  std::vector<Crash>& crashes = scenario.crashes;
  const std::uint32_t begun = violation.steps_begun;
  std::erase_if(crashes, [&](const Crash& crash) {
    return steps_begun_at(crash.moment) + (violation.in_operation ? 1 : 0) > begun &&
           (begun > 0 || violation.in_operation);
  });
  const auto last_struck = [&] {
    return crashes.empty() ? 0 : steps_begun_at(crashes.back().moment);
  };
  scenario = first_operations(scenario, std::max(begun, last_struck()));
  // The restart stays when the failed calls that brought it about go.
  scenario.restart = scenario.restart || !scenario.failed_calls.empty();
  if (std::optional<DecidingWrite> call = blame_failed_call(scenario)) {
    return call;
  }
  if (const auto length = static_cast<std::uint32_t>(scenario.script.size());
      !violation.in_operation && begun > 0 && last_struck() < length) {
    crashes.push_back({{length - 1, false, kAfterReturn}});  // a start after the script is as good
  }

  std::optional<Suspect> fallback;
  for (std::size_t crash = crashes.size(); crash-- > 0;) {
    const bool at_once = crash + 1 == crashes.size() && !violation.in_operation;
    const std::optional<Suspect> suspect = blame(scenario, crash, at_once);
    if (suspect && suspect->role != Role::last_in_call) {
      return describe_suspect(*suspect);
    }
    fallback = fallback ? fallback : suspect;
  }
  // A subject that has said what is wrong needs no more to tell it apart.
  const bool silent =
      violation.is(ViolationKind::wrong_contents) || violation.is(ViolationKind::wrong_reply);
  if (!fallback && violation.in_operation && silent) {
    fallback = {Role::last_in_call, scenario, crashes.size(), kAfterReturn};
  }
  return fallback ? std::optional(describe_suspect(*fallback)) : std::nullopt;
}

/// Failed calls that do not matter are taken out of `scenario`, and one that does only what a crash
/// in its place would do becomes that crash.
std::optional<DecidingWrite> CauseFinder::blame_failed_call(Scenario& scenario) {
  while (!scenario.failed_calls.empty()) {
    const FailedCall call = scenario.failed_calls.back();
    Scenario without = scenario;
    without.failed_calls.pop_back();
    if (adopt_if_alike(scenario, without) ||
        adopt_if_alike(scenario, without_operations(scenario, call.step, 1))) {
      continue;
    }
    const Scenario start = first_operations(scenario, call.step + 1);
    const std::vector<FailedCallSite> sites =
        failed_calls_.get(start, [&] { return find_failed_calls(runner_, start); });
    const bool found = !sites.empty() && sites.back().call == call;
    if (!found || !adopt_if_alike(scenario, with_cut_for(scenario, sites.back()))) {
      return DecidingWrite{Role::failed, found ? sites.back().stack : CallStack(),
                           config_.target->vocabulary()[scenario.script.at(call.step).type].name};
    }
  }
  return std::nullopt;
}

/// `at_once` if the failure is in the start that follows this crash. Losses that do not matter are
/// taken out of `scenario`.
auto CauseFinder::blame(Scenario& scenario, std::size_t crash, bool at_once)
    -> std::optional<Suspect> {
  if (!at_once && is_bystander(scenario, crash)) {
    return std::nullopt;
  }
  const Scenario plain = with_plain_cut(scenario, crash, scenario.crashes[crash].moment.cut);
  if (!scenario.crashes[crash].losses.empty() && !fails_alike(plain)) {
    return blame_loss(scenario, crash);
  }
  scenario = plain;
  return blame_cut(scenario, crash, at_once);
}

/// A bystander is made harmless, or two crashes that each do the harm would excuse each other.
bool CauseFinder::is_bystander(Scenario& scenario, std::size_t crash) {
  const CrashPoint moment = scenario.crashes[crash].moment;
  Scenario without = scenario;
  without.crashes.erase(without.crashes.begin() + static_cast<std::ptrdiff_t>(crash));
  return adopt_if_alike(scenario, with_plain_cut(scenario, crash, 0)) ||
         adopt_if_alike(scenario, without) ||
         (!moment.in_recovery && !moment.in_format &&
          adopt_if_alike(scenario, with_plain_cut(scenario, crash, kAfterReturn)));
}

bool CauseFinder::adopt_if_alike(Scenario& scenario, Scenario variant) {
  const bool alike = fails_alike(variant);
  if (alike) {
    scenario = std::move(variant);
  }
  return alike;
}

auto CauseFinder::blame_loss(const Scenario& scenario, std::size_t crash)
    -> std::optional<Suspect> {
  std::set<std::int64_t> distinct;
  for (const Loss& loss : scenario.crashes[crash].losses) {
    distinct.insert(loss.write);
  }
  const std::vector<std::int64_t> lost(distinct.begin(), distinct.end());
  // The oldest land first, as any order among writes allows, but for a size that has to wait for
  // its data.
  const auto losing_from = [&](std::size_t first) {
    Scenario fewer = scenario;
    std::erase_if(fewer.crashes[crash].losses, [&](const Loss& loss) {
      return first == lost.size() || loss.write < lost[first];
    });
    return fewer;
  };
  std::size_t failing = 0;
  for (std::size_t passing = lost.size(); passing - failing > 1;) {
    const std::size_t middle = (failing + passing) / 2;
    std::optional<std::string> outcome = outcome_in(losing_from(middle));
    outcome = outcome ? outcome : outcome_in(losing_from(middle + 1));
    (outcome == wanted_ ? failing : passing) = middle;
  }
  const std::int64_t write = lost[failing];
  const std::uint32_t struck = scenario.crashes[crash].moment.cut;
  // Where a return promises nothing, a write is in flight for as long as it is pending.
  const bool is_promised = config_.target->traits().durability == Durability::on_return;
  if (write <= 0 || struck == kAfterReturn) {
    return Suspect{Role::lost, scenario, crash, write, is_promised};
  }
  const CallWrites call = disk_writes(scenario, crash);
  const auto number = static_cast<std::uint32_t>(write);
  if (call.syncs_between(number, struck)) {
    return Suspect{Role::lost, scenario, crash, write, is_promised};
  }
  // A write that is lost or torn in flight may do only what a cut beside it does.
  for (const std::uint32_t cut : {number - 1, number}) {
    const Scenario plain = with_plain_cut(scenario, crash, cut);
    if (cut > 0 && !call.cuts_in_appends.contains(cut) && fails_alike(plain)) {
      if (std::optional<Suspect> suspect = blame_cut(plain, crash, false)) {
        return suspect;
      }
    }
  }
  return Suspect{Role::lost, scenario, crash, write};
}

/// Moves a crash that loses nothing back to the first place at which it does the same harm.
auto CauseFinder::blame_cut(Scenario scenario, std::size_t crash, bool at_once)
    -> std::optional<Suspect> {
  const auto first_cut = [&](std::uint32_t top) {
    const std::set<std::uint32_t> unreal = disk_writes(scenario, crash).cuts_in_appends;
    return start_of_run(0, top, [&](std::uint32_t cut) {
      return fails_alike(with_plain_cut(scenario, crash, unreal.contains(cut) ? cut - 1 : cut));
    });
  };
  const auto after_step = [&](std::uint32_t step) {
    Scenario moved = with_plain_cut(scenario, crash, kAfterReturn);
    moved.crashes[crash].moment.step = step;
    return first_operations(moved, step + 1);
  };
  const CrashPoint moment = scenario.crashes[crash].moment;
  const std::uint32_t first_step =
      crash == 0 ? 0 : steps_begun_at(scenario.crashes[crash - 1].moment);
  std::uint32_t step = moment.step;
  if (moment.cut != kAfterReturn) {
    if (const std::uint32_t cut = first_cut(moment.cut); cut > 0) {
      return Suspect{Role::cut_after, scenario, crash, cut};
    }
    if (!at_once || step <= first_step || !fails_alike(after_step(--step))) {
      return std::nullopt;
    }
  }
  if (at_once) {
    scenario = after_step(start_of_run(
        first_step, step, [&](std::uint32_t earlier) { return fails_alike(after_step(earlier)); }));
  }
  const Suspect last{Role::last_in_call, scenario, crash, kAfterReturn};
  const std::uint32_t writes = locate(last).call.count;
  if (writes == 0 || !fails_alike(with_plain_cut(scenario, crash, writes))) {
    return last;
  }
  const std::uint32_t cut = first_cut(writes);
  return cut > 0 ? std::optional(Suspect{Role::cut_after, scenario, crash, cut}) : std::nullopt;
}

/// Empty if it passes, and nothing if it cannot happen, as when a later fault has lost its place.
std::optional<std::string> CauseFinder::outcome_in(const Scenario& scenario) {
  return outcomes_.get(scenario, [&]() -> std::optional<std::string> {
    try {
      const std::optional<Violation> violation = runner_.run(scenario);
      deaths_ += violation && violation->fatal ? 1U : 0U;
      return violation ? outcome_of(config_, *violation) : "";
    } catch (const InvalidScenario&) {
      return std::nullopt;
    }
  });
}

/// Those of this crash's call. Other storage has no appends, and no write that outlasts a sync.
CallWrites CauseFinder::disk_writes(const Scenario& scenario, std::size_t crash) {
  if (config_.storage.type != StorageType::disk) {
    return {};
  }
  Scenario key = with_plain_cut(scenario, crash, 0);
  key.crashes.resize(crash + 1);
  key = first_operations(key, steps_begun_at(key.crashes.back().moment));
  return disk_writes_.get(key,
                          [&] { return locate_write(runner_, key, crash, kAfterReturn).call; });
}

LocatedWrite CauseFinder::locate(const Suspect& suspect) {
  return locate_write(runner_, suspect.scenario, suspect.crash, suspect.write);
}

DecidingWrite CauseFinder::describe_suspect(const Suspect& suspect) {
  Scenario key = suspect.scenario;
  CrashPoint moment{static_cast<std::uint32_t>(key.script.size()) - 1};
  if (suspect.crash < key.crashes.size()) {
    moment = key.crashes[suspect.crash].moment;
  }
  // Many cases share the write, whatever comes after it.
  moment.cut = 0;
  key.crashes.resize(suspect.crash);
  key = first_operations(key, steps_begun_at(moment));
  key.crashes.push_back({moment, {{suspect.write}}});
  CallStack stack = stacks_.get(key, [&] {
    const LocatedWrite found = locate(suspect);
    return found.event && found.stack.empty()
               ? stacks_of_events(runner_, suspect.scenario, {*found.event})[*found.event]
               : resolve(found.stack);
  });
  const bool in_script = !moment.in_recovery && moment.step < key.script.size();
  return {suspect.role, std::move(stack),
          in_script ? config_.target->vocabulary()[key.script[moment.step].type].name
          : moment.in_format && !moment.in_recovery ? "format"
                                                    : "recovery",
          suspect.lacks_sync};
}

Cause find_cause(const TestConfig& config, const Failure& failure) {
  return CauseFinder(config, Isolation::always()).cause_of(failure);
}

}  // namespace cutpoint
