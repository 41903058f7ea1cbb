#include "cutpoint/report/failure_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/crash/write_notes.hpp"
#include "cutpoint/judge/event_stacks.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/process/symbols.hpp"

namespace cutpoint {
namespace {

/// The words that the notes change, those of the writes nearest to number `centre` first.
std::vector<std::uint64_t> focus_of(std::span<const WriteNote> notes, std::int64_t centre) {
  std::multimap<std::int64_t, std::uint64_t> by_distance;
  for (const WriteNote& note : notes) {
    for (const WordChange& word : note.words) {
      by_distance.emplace(std::abs(note.number - centre), word.offset);
    }
  }
  std::vector<std::uint64_t> offsets;
  for (const auto& entry : by_distance) {
    offsets.push_back(entry.second);
  }
  return offsets;
}

bool failed_in_startup(const Execution& execution) {
  return execution.violation() && !execution.violation()->in_operation;
}

/// Such as "bytes 0-511, 1024-1100 of 1101 landed".
std::string describe_landed(const Geometry& geometry, const Event& event,
                            const std::set<std::uint32_t>& missing) {
  constexpr std::size_t kMostRanges = 6;
  const ByteRange whole = bytes_in_pieces(geometry, event, {});
  const std::uint32_t pieces = count_pieces(geometry, event);
  std::string ranges;
  std::size_t count = 0;
  for (std::uint32_t first = 0, end = 0; first < pieces; first = end + 1) {
    const auto next = missing.lower_bound(first);
    end = next == missing.end() ? pieces : *next;
    if (end > first && ++count <= kMostRanges) {
      const ByteRange bytes = bytes_in_pieces(geometry, event, {first, end});
      ranges += fmt::format("{}{}", count == 1 ? "" : ", ", bytes.begin - whole.begin);
      ranges += bytes.end - bytes.begin > 1 ? fmt::format("-{}", bytes.end - whole.begin - 1) : "";
    }
  }
  return fmt::format("{}{} of {} landed", count == 0 ? "none" : "bytes " + ranges,
                     count > kMostRanges ? ", ..." : "", whole.end - whole.begin);
}

class ReportBuilder final : public RunObserver {
 public:
  ReportBuilder(const TestConfig& config, const Scenario& scenario, FailureReport& story)
      : layout_(&config.target->traits().layout), scenario_(&scenario), report_(&story) {}

  void lived(Simulator& simulator, Execution& execution, const Crash* crash) override {
    const bool first = execution.plan().opening == Startup::format;
    note_steps(execution, crash);
    if (execution.plan().is_restart) {
      return note_restart(simulator, execution);
    }
    if (!first) {
      note_recovery(simulator, execution, crash);
    }
    if (crash != nullptr) {
      note_crash(simulator, execution, *crash);
    } else if (first && !scenario_->damage.empty()) {
      note_damage(simulator, execution);
    } else if (execution.violation() && !execution.violation()->fatal &&
               (first || !failed_in_startup(execution))) {
      note_ending(simulator);
    }
  }

  void crashed(Simulator& simulator, Execution& execution, const Crash& crash) override {
    std::vector<WriteNote>& notes = report_->crashes.back().writes;
    // Only a pending write can be lost, whatever the case asks for.
    for (const PendingWrites::Write& write : execution.pending().writes()) {
      const Event& event = simulator.trace()[write.event];
      const std::uint32_t pieces = count_pieces(simulator.geometry(), event);
      const std::int64_t number = execution.number_of(write);
      std::set<std::uint32_t> missing;
      for (const Loss& loss : crash.losses) {
        if (loss.write == number && (loss.piece == kWholeWrite || loss.piece < pieces)) {
          missing.insert(loss.piece);
        }
      }
      if (missing.empty()) {
        continue;
      }
      auto note = std::partition_point(notes.begin(), notes.end(),
                                       [&](const WriteNote& n) { return n.number < number; });
      if (note == notes.end() || note->number != number) {
        // It has been pending since `format`, or since before a kill.
        const Memory::Mark image = simulator.memory().mark();
        note = notes.insert(note,
                            land_and_note(simulator, *layout_, write.event, write.event + 1).at(0));
        note->number = number;
        simulator.memory().roll_back(image);
      }
      const bool lost = missing.contains(kWholeWrite) || pieces == 1;
      note->fate = lost ? Fate::lost : Fate::torn;
      note->landed = lost ? "" : describe_landed(simulator.geometry(), event, missing);
    }
    for (const FieldDamage& change : scenario_->damage) {
      report_->damage.push_back(
          note_word(*layout_, {change.offset, simulator.peek(change.offset), change.value}));
    }
    note_strike(simulator);
  }

  void damaged(Simulator& simulator) override {
    if (scenario_->damage.empty() ||
        scenario_->damage.front().after_steps >= scenario_->script.size()) {
      note_strike(simulator);
    }
  }

 private:
  FaultEffect& latest() {
    return report_->crashes.empty() ? report_->damage_episode : report_->crashes.back().episode;
  }

  void note_steps(const Execution& execution, const Crash* crash) {
    const std::vector<FailedCall>& failed = scenario_->failed_calls;
    std::size_t step = execution.plan().first_step;
    const std::vector<FailedCall>& possible = execution.log().possible_failures;
    const auto strikes = [&](const FailedCall& call) {
      return call.step == step && std::count(possible.begin(), possible.end(), call) > 0;
    };
    for (const Phase& phase : execution.log().steps) {
      if (crash != nullptr && step >= crash->moment.step && crash->moment.cut != kAfterReturn) {
        break;
      }
      if (phase.failed || phase.refused) {
        report_->remarks[step] = phase.failed ? "reported the error" : "refused";
      } else if (std::any_of(failed.begin(), failed.end(), strikes)) {
        report_->remarks[step] = "reported no error";
      }
      ++step;
    }
  }

  void note_restart(Simulator& simulator, const Execution& execution) {
    report_->restart.sequel = outcome_of(execution, execution.violation().has_value());
    simulator.memory().roll_back(execution.found_mark());
    report_->restart.response =
        land_and_note(simulator, *layout_, execution.first_event(), simulator.trace().size());
  }

  void note_strike(Simulator& simulator) {
    latest().struck = retake(latest().before, simulator);
    struck_ = true;
  }

  void note_crash(Simulator& simulator, Execution& execution, const Crash& crash) {
    std::int64_t first_shown = 1;
    for (const Loss& loss : crash.losses) {
      first_shown = std::min(first_shown, loss.write);
    }
    const Phase& phase = execution.phase_at(crash.moment);
    const bool formatted = execution.plan().opening == Startup::format;
    const std::size_t earliest = formatted ? execution.log().opening.end : execution.first_event();
    std::size_t begin = phase.begin;
    std::int64_t first_number = 1;
    while (begin > earliest && first_number > first_shown) {
      first_number -= simulator.trace()[--begin].is_sync() ? 0 : 1;
    }

    execution.rewind();
    execution.pending().issue_events(begin);
    execution.pending().settle();
    const Memory::Mark before = simulator.memory().mark();
    CrashReport scene{crash.moment, execution.count_writes(phase),
                      land_and_note(simulator, *layout_, begin, phase.end)};
    for (WriteNote& note : scene.writes) {
      note.number += first_number - 1;
      note.fate = note.number > crash.moment.cut ? Fate::not_reached : Fate::landed;
    }

    scene.kill = crash.kill;
    scene.garbage = crash.garbage != 0;

    FaultEffect& episode = scene.episode;
    if (crash.moment.in_recovery) {
      // A half-done recovery is no correct image, so the earlier crash's ones still serve.
      episode = {.before = latest().struck,
                 .start = latest().start,
                 .finish = latest().finish,
                 .whole = latest().whole};
    } else {
      const std::int64_t cut = std::min(crash.moment.cut, scene.writes_in_call);
      episode.whole =
          gather_records(episode.finish, simulator, *layout_, focus_of(scene.writes, cut));
      simulator.memory().roll_back(before);
      episode.before = retake(episode.finish, simulator);
      land_events(simulator, begin, phase.begin);
      episode.start = retake(episode.finish, simulator);
    }
    report_->crashes.push_back(std::move(scene));
  }

  void note_recovery(Simulator& simulator, const Execution& execution, const Crash* crash) {
    FaultEffect& episode = latest();
    episode.sequel = outcome_of(execution, failed_in_startup(execution));
    if (crash != nullptr && crash->moment.in_recovery) {
      episode.sequel = RecoveryOutcome::crashed_again;
    }
    if (struck_) {
      // A recovery that throws leaves its phase open.
      const std::size_t end =
          failed_in_startup(execution) ? simulator.trace().size() : execution.log().opening.end;
      simulator.memory().roll_back(execution.found_mark());
      note_response(simulator, execution.first_event(), end);
      land_events(simulator, end, simulator.trace().size());
    }
  }

  static RecoveryOutcome outcome_of(const Execution& execution, bool failed) {
    if (execution.violation() && execution.violation()->fatal) {
      return RecoveryOutcome::died;
    }
    return failed ? RecoveryOutcome::failed : RecoveryOutcome::passed;
  }

  /// Lands the events, from the struck image on.
  void note_response(Simulator& simulator, std::size_t begin, std::size_t end) {
    FaultEffect& episode = latest();
    const Memory::Mark struck = simulator.memory().mark();
    episode.response = land_and_note(simulator, *layout_, begin, end);
    simulator.memory().roll_back(struck);
    // A record that only the response touches has been the same until now.
    episode.whole =
        gather_records(episode.struck, simulator, *layout_, focus_of(episode.response, 0)) &&
        episode.whole;
    for (Snapshot* earlier : {&episode.before, &episode.start, &episode.finish}) {
      earlier->insert(episode.struck.begin(), episode.struck.end());
    }
    land_events(simulator, begin, end);
    episode.after = retake(episode.struck, simulator);
  }

  void note_damage(Simulator& simulator, const Execution& execution) {
    const std::uint32_t steps_before = scenario_->damage.front().after_steps;
    const bool early = steps_before < scenario_->script.size();
    for (const FieldDamage& change : scenario_->damage) {
      WriteNote note =
          note_word(*layout_, {change.offset, simulator.peek(change.offset), change.value});
      if (change.after_steps < scenario_->script.size()) {
        note.change = "set to " + std::to_string(change.value);  // its value then is gone by now
      }
      note.number = static_cast<std::int64_t>(report_->damage.size()) + 1;
      report_->damage.push_back(std::move(note));
    }
    // Damage between operations is in the trace, straight after the operation before it.
    const std::vector<Phase>& steps = execution.log().steps;
    const std::size_t first = steps_before == 0 || steps.size() < steps_before
                                  ? execution.log().opening.end
                                  : steps[steps_before - 1].end;
    const auto changes = static_cast<std::size_t>(std::count_if(
        scenario_->damage.begin(), scenario_->damage.end(),
        [&](const FieldDamage& change) { return change.after_steps == steps_before; }));
    if (execution.violation() &&
        (!early || failed_in_startup(execution) || steps.size() < steps_before ||
         first + changes > simulator.trace().size())) {
      return;  // it failed before any damage
    }
    FaultEffect& episode = report_->damage_episode;
    if (early) {
      simulator.memory().roll_back(0);
      land_events(simulator, 0, first);
    }
    episode.whole =
        gather_records(episode.before, simulator, *layout_, focus_of(report_->damage, 0));
    episode.start = episode.finish = episode.before;
    if (early) {
      land_events(simulator, first, first + changes);
      episode.struck = retake(episode.before, simulator);
      note_response(simulator, first + changes, simulator.trace().size());
      episode.sequel = outcome_of(execution, execution.violation().has_value());
    }
  }

  void note_ending(Simulator& simulator) {
    const Trace& trace = simulator.trace();
    std::vector<std::uint64_t> focus;
    for (std::size_t end = trace.size(); end > 0 && focus.size() < kMostRecordsShown; --end) {
      if (const Event& event = trace[end - 1]; event.has_data() && event.segment == kRawSegment) {
        focus.push_back(event.offset);
      }
    }
    gather_records(report_->ending, simulator, *layout_, focus);
  }

  const Layout* layout_;
  const Scenario* scenario_;
  FailureReport* report_;
  bool struck_ = false;
};

/// The writes that a report may show.
template <class Report, class Visit>
void for_each_shown(Report& story, Visit visit) {
  constexpr std::size_t kMostLosses = 100;
  for (auto& scene : story.crashes) {
    const std::int64_t cut = std::min(scene.moment.cut, scene.writes_in_call);
    std::size_t losses = 0;
    for (auto& note : scene.writes) {
      const bool lost = note.fate == Fate::lost || note.fate == Fate::torn;
      if (std::abs(note.number - cut) <= kWritesWithStacks || (lost && ++losses <= kMostLosses)) {
        visit(note);
      }
    }
    for (auto& note : scene.episode.response) {
      note.number <= kWritesWithStacks ? visit(note) : void();
    }
  }
  for (auto* effect : {&story.damage_episode, &story.restart}) {
    for (auto& note : effect->response) {
      note.number <= kWritesWithStacks ? visit(note) : void();
    }
  }
}

void add_stacks(const TestConfig& config, const Scenario& scenario, FailureReport& story) {
  std::set<std::size_t> events;
  for_each_shown(story, [&](const WriteNote& note) { events.insert(note.event); });
  Runner runner(config, Isolation::always());
  std::map<std::size_t, CallStack> stacks = stacks_of_events(runner, scenario, events);
  for_each_shown(story, [&](WriteNote& note) { note.stack = stacks[note.event]; });
  story.failed_calls = find_failed_calls(runner, scenario);
  if (story.violation) {
    story.violation->stack = resolve(story.violation->stack);
  }
}

}  // namespace

std::string site_of(const WriteNote& write) { return site_of(write.stack); }

std::string site_of(const CallStack& resolved) {
  return resolved.empty() ? "" : describe(resolved[telling_frame(resolved)]);
}

std::string describe_step(const TestConfig& config, const Scenario& scenario,
                          const FailureReport* story, std::size_t step) {
  const std::string call = describe(config.target->vocabulary(), scenario.script.at(step));
  return story != nullptr && story->remarks.contains(step)
             ? fmt::format("{} ({})", call, story->remarks.at(step))
             : call;
}

const WriteNote* write_at_fault(const CrashReport& scene) {
  const WriteNote* at_cut = nullptr;
  for (const WriteNote& note : scene.writes) {
    if (note.fate == Fate::lost || note.fate == Fate::torn) {
      return &note;
    }
    at_cut = scene.moment.follows_a_write() && note.number == scene.moment.cut ? &note : at_cut;
  }
  return at_cut;
}

std::string advice_on_source_lines(const TestConfig& config, const FailureReport& story) {
  bool wanted = false;
  bool found = false;
  const auto look_at = [&](const CallStack& stack) {
    wanted = true;
    found = found || std::any_of(stack.begin(), stack.end(),
                                 [](const StackFrame& frame) { return frame.line > 0; });
  };
  for_each_shown(story, [&](const WriteNote& note) { look_at(note.stack); });
  for (const FailedCallSite& site : story.failed_calls) {
    look_at(site.stack);
  }
  if (const std::optional<Violation>& violation = story.violation;
      violation && (violation->is(ViolationKind::abort) || violation->is(ViolationKind::signal) ||
                    violation->is(ViolationKind::hang))) {
    look_at(violation->stack);
  }
  if (!wanted || found) {
    return "";
  }
  if (!can_name_frames()) {
    return "for source lines, install libdw-dev and build Cutpoint again";
  }
  return config.target->traits().runs_programs
             ? "for source lines, run a program that was built with -g and is not stripped"
             : "for source lines, build the subject with -g, or with "
               "cutpoint_line_tables(<target>), "
               "and do not strip it";
}

FailureReport report_failure(const TestConfig& config, const Scenario& scenario) {
  FailureReport story;
  ReportBuilder narrator(config, scenario, story);
  story.violation = run(config, scenario, &narrator);
  add_stacks(config, scenario, story);
  return story;
}

}  // namespace cutpoint
