#include "cutpoint/campaign/campaign.hpp"

#include <fmt/core.h>

#include <list>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/files.hpp"
#include "cutpoint/base/hash.hpp"
#include "cutpoint/campaign/fuzzer.hpp"
#include "cutpoint/campaign/time_sharing.hpp"
#include "cutpoint/campaign/time_slice.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint::campaign {

CUTPOINT_WIRE_MEMBERS(Find, signature, message, expected, reproducer, report, cause, known)
CUTPOINT_WIRE_MEMBERS(TargetSurvey, needs_isolation, find)

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Phase = TimeSliceState::Phase;

constexpr double kShortestTurn = 0.1;
constexpr double kLongestTurn = 30;
/// Time costs this much more after a turn that added nothing to the corpus, and as much again for
/// a target that has failed as expected.
constexpr double kSurcharge = 4;
/// How long past the end a turn may take to stop, and failures to be minimized.
constexpr Seconds kGraceForTurns{2};
constexpr Seconds kGraceForFailures{60};

/// A target's standing, with what is known of it in this run only.
struct Entry {
  TargetStatus* standing = nullptr;
  std::set<std::string> known{};     ///< signatures and ways of dying that have been judged
  std::set<std::string> reviewed{};  ///< failure files that have been given to the shrinker
  std::size_t next_seed = 0;
  std::size_t tasks = 0;
  bool was_unfinished = false;  ///< at the end of its last task

  const FuzzTarget& target() const { return *standing->target; }
  Record& record() const { return standing->record; }
};

/// The work of one child process.
struct Task {
  Entry* entry = nullptr;
  std::unique_ptr<Child> child{};
  std::function<void(ByteView)> on_message{};
  std::function<void(const Task&)> on_end{};
  std::shared_ptr<Shared<TimeSliceState>> turn{};  ///< if it is a turn
  bool only_shrinks = false;                       ///< a failure that has been confirmed
  Clock::time_point start = Clock::now();

  double seconds() const { return Seconds(Clock::now() - start).count(); }
  void abandon() const {
    entry->standing->left_in_a_case = entry->standing->left_in_a_case || !only_shrinks;
  }
};

std::string explain(const Ending& ending) {
  const std::string_view line = ending.last_line();
  return fmt::format("{}{}{}", describe(ending), line.empty() ? "" : ": ", line);
}

std::string way_of_dying(const FuzzTarget& target, const Ending& ending) {
  const bool has_place = target.facts().by_cause && ending.kind != Ending::Kind::hung;
  return (ending.has_sanitizer_report() ? "sanitizer" : describe(ending)) +
         (has_place ? fingerprint_of(resolve(ending.stack)) : "");
}

/// What a Tester of this target calls the failure.
template <class AnyFind>
const std::string& key_of(const FuzzTarget& target, const AnyFind& find) {
  return target.facts().by_cause ? find.cause.name : find.signature;
}

class Campaign {
 public:
  Campaign(std::span<TargetStatus> standings, Folder& folder, const CampaignOptions& options)
      : folder_(&folder), options_(&options) {
    for (TargetStatus& standing : standings) {
      entries_.push_back({.standing = &standing, .was_unfinished = standing.is_unfinished()});
    }
  }

  void run() {
    linked_fuzzer->set_brief_reports(true);
    try {
      share_time();
    } catch (...) {
      for (const Task& task : tasks_) {
        task.abandon();
      }
      throw;
    }
  }

 private:
  void share_time() {
    for (;;) {
      const bool go_on = options_->keep_going();
      const Seconds overtime = Clock::now() - start_ - options_->time;
      if (!go_on && !interrupted_at_) {
        interrupted_at_ = Clock::now();
      }
      time_is_up_ = !go_on || overtime > Seconds(0);
      while (go_on && overtime < kGraceForFailures && tasks_.size() < options_->jobs &&
             start_task()) {
      }
      if (time_is_up_) {
        wind_down(overtime);
      }
      if (tasks_.empty()) {
        return;
      }
      collect();
    }
  }

  void wind_down(Seconds overtime) {
    const bool out_of_patience =
        interrupted_at_ && Clock::now() - *interrupted_at_ > kGraceForTurns;
    tasks_.remove_if([&](const Task& task) {
      if (task.turn) {
        (*task.turn)->stop = true;
      }
      const bool dropped =
          out_of_patience || overtime > (task.turn ? kGraceForTurns : kGraceForFailures);
      if (dropped) {
        task.abandon();
      }
      return dropped;
    });
  }

  void collect() {
    std::vector<Child*> children;
    for (const Task& task : tasks_) {
      children.push_back(task.child.get());
    }
    Child::wait_for_news(children);
    for (auto task = tasks_.begin(); task != tasks_.end();) {
      while (const std::optional<Bytes> message = task->child->take_message()) {
        task->on_message(*message);
      }
      if (!task->child->ending()) {
        ++task;
        continue;
      }
      --task->entry->tasks;
      task->on_end(*task);
      task->entry->was_unfinished = task->entry->standing->is_unfinished();
      task = tasks_.erase(task);
    }
  }

  bool start_task() {
    for (Entry& entry : entries_) {
      // Expected failures wait for their target's turn, or they would hold up a short campaign.
      if ((time_is_up_ || is_done(entry) || entry.standing->has_unexpected_failure()) &&
          start_review(entry)) {
        return true;
      }
    }
    std::vector<Entry*> ready;
    std::vector<Contender> contenders;
    for (Entry& entry : entries_) {
      const Record& record = entry.record();
      if (!time_is_up_ && !is_done(entry) && (record.surveyed || entry.tasks == 0)) {
        ready.push_back(&entry);
        contenders.push_back({entry.tasks, record.charge, record.seconds, entry.was_unfinished});
      }
    }
    const std::optional<TimeSharing::Turn> turn = sharing_.choose(contenders);
    if (!turn) {
      return false;
    }
    Entry* next = ready[turn->contender];
    if (!next->record().surveyed) {
      start_survey(*next);
    } else if (!start_review(*next)) {
      start_turn(*next, *turn);
    }
    return true;
  }

  bool is_done(const Entry& entry) const {
    const TargetStatus& standing = *entry.standing;
    return !standing.error.empty() ||
           (options_->until_failure &&
            (standing.has_unexpected_failure() || standing.has_failed_as_expected()));
  }

  Task& start(Entry& entry, const Child::Body& body) {
    ++entry.tasks;
    // A spec's timeout may be too short for libFuzzer to start in. `run` still holds to it.
    const auto timeout = std::max(entry.target().facts().timeout, kDefaultTimeout);
    return tasks_.emplace_back(
        Task{&entry, std::make_unique<Child>(body, timeout, Child::Output::capture)});
  }

  /// Has a child work out one answer, for `use`.
  template <class Work, class Use>
  void ask(Entry& entry, const char* activity, Work work, Use use) {
    Task& task =
        start(entry, [&](const Child::Send& send) { send(wire::Writer()(work()).bytes()); });
    const auto answered = std::make_shared<bool>(false);
    task.on_message = [=](ByteView message) {
      *answered = true;
      use(wire::Reader(message).next<decltype(work())>());
    };
    task.on_end = [=](const Task& ended) {
      if (!*answered) {
        ended.entry->standing->error =
            fmt::format("{} {}", activity, explain(*ended.child->ending()));
      }
    };
  }

  void start_survey(Entry& entry) {
    ask(
        entry, "its first trial", [&] { return entry.target().survey(); },
        [this, &entry](const TargetSurvey& survey) {
          entry.record().surveyed = true;
          entry.record().isolated = survey.needs_isolation;
          if (survey.find) {
            keep(entry, *survey.find, false);
          }
        });
  }

  void start_turn(Entry& entry, const TimeSharing::Turn& turn) {
    Record& record = entry.record();
    try {
      if (record.isolated) {
        entry.target().check_can_be_isolated();
      }
    } catch (const InputError& error) {
      entry.standing->error = error.what();
      return;
    }
    // Turns double in length, so that every target soon has one and a long run wastes little.
    const double share = options_->time.count() * static_cast<double>(options_->jobs) /
                         static_cast<double>(2 * entries_.size()) * (turn.is_extra ? 4 : 1);
    const std::uint64_t seed = hash_bytes(bytes_of(record.turns), options_->seed);
    ++record.turns;
    TimeSlice plan{
        folder_->begin_turn(),
        folder_->corpus(entry.target()),
        static_cast<std::uint32_t>(seed % INT32_MAX) + 1,
        Seconds(std::clamp(std::min(record.seconds, share), kShortestTurn, kLongestTurn)),
        record.isolated,
        entry.known};
    sharing_.note_start(turn, plan.length.count());
    for (const auto& find : record.finds) {
      if (find.second.confirmed) {
        plan.known.insert(key_of(entry.target(), find.second));
      }
    }
    const std::set<std::string> loaded = files_in(plan.corpus);
    const auto state = std::make_shared<Shared<TimeSliceState>>();
    (*state)->next_seed = entry.next_seed;
    Task& task = start(entry, [&](const Child::Send& send) {
      run_time_slice(entry.target(), plan, **state, send);
    });
    task.turn = state;
    const auto signature = std::make_shared<std::string>();
    task.on_message = [&entry, &record, signature](ByteView message) {
      wire::Reader in(message);
      record.tally += in.next<Tally>();
      in(*signature);
      auto met_again = in.next<ReachCounts>();
      for (auto& find : record.finds) {
        find.second.count += met_again[key_of(entry.target(), find.second)];
      }
    };
    task.on_end = [this, plan, loaded, signature](const Task& ended) {
      end_turn(ended, plan, loaded, *signature);
    };
  }

  void end_turn(const Task& task, const TimeSlice& plan, const std::set<std::string>& loaded,
                const std::string& signature) {
    Entry& entry = *task.entry;
    Record& record = entry.record();
    const TimeSliceState& state = **task.turn;
    const Phase phase = state.phase;
    entry.next_seed = std::max(entry.next_seed, std::size_t{state.next_seed});
    record.seconds += task.seconds();
    folder_->save(entry.target(), record);  // first, as libFuzzer does not notice a full disk
    if (phase == Phase::in_libfuzzer) {
      entry.standing->error = "libFuzzer " + explain(*task.child->ending());
    } else {
      const bool grew = folder_->harvest(plan.folder, entry.target(),
                                         state.corpus_loaded ? loaded : std::set<std::string>());
      record.charge += task.seconds() * (grew ? 1 : kSurcharge) *
                       (entry.standing->has_failed_as_expected() ? kSurcharge : 1);
    }
    Folder::end_turn(plan.folder);
    const ByteView input = ByteView(state.input).first(state.input_size);
    if (phase == Phase::failed) {
      start_triage(entry, input, plan.isolated, signature);
    } else if (phase == Phase::in_case) {
      const Ending& ending = *task.child->ending();
      const std::string death = way_of_dying(entry.target(), ending);
      if (!entry.known.contains(death)) {
        start_triage(entry, input, plan.isolated, death);
      } else if (!state.corpus_loaded) {
        folder_->drop_input(entry.target(), input);  // or no turn would ever get past it
      }
    }
  }

  /// Whatever a worker met is believed only if it comes again in fresh processes.
  void start_triage(Entry& entry, ByteView input, bool was_isolated, const std::string& signature) {
    ask(
        entry, "judging a failure", [&] { return entry.target().reproduce(input); },
        [this, &entry, was_isolated, signature](const std::optional<Find>& find) {
          if (find) {
            entry.known.insert(signature);
            keep(entry, *find, false);
          } else if (was_isolated) {
            entry.standing->error =
                "a failure did not come again in fresh processes: the subject is not "
                "deterministic, or the model died";
          } else {
            entry.record().isolated = true;
          }
        });
  }

  /// Runs one saved failure again and minimizes it. False if there is none left to do.
  bool start_review(Entry& entry) {
    const auto& finds = entry.record().finds;
    const auto next = std::find_if(finds.begin(), finds.end(), [&](const auto& find) {
      return !find.second.minimized && !entry.reviewed.contains(find.first);
    });
    if (next == finds.end()) {
      return false;
    }
    const std::string name = next->first;
    entry.reviewed.insert(name);
    const auto minimize = [&] {
      return entry.target().minimize(read_file(folder_->failure_path(name)),
                                     entry.record().isolated,
                                     [] { linked_fuzzer->set_brief_reports(false); });
    };
    ask(entry, "minimizing a failure", minimize,
        [this, &entry, name](const std::optional<Find>& find) {
          if (!find || keep(entry, *find, true, name) != name) {
            set_aside(entry, name);
          }
        });
    tasks_.back().only_shrinks = next->second.confirmed;
    return true;
  }

  /// A failure that passes under the build that showed it comes and goes: nothing has mended it.
  void set_aside(Entry& entry, const std::string& name) {
    if (entry.record().finds.at(name).confirmed) {
      options_->tell("does not fail every time: " + folder_->failure_path(name));
      return;
    }
    entry.known.clear();
    entry.record().finds.erase(name);
    entry.reviewed.erase(name);
    options_->tell("no longer fails: " + folder_->retire(name));
  }

  /// Returns the name of its file. One that a run with other flags gave it stays.
  std::string keep(Entry& entry, const Find& find, bool minimized, std::string name = "") {
    const FuzzTarget& target = entry.target();
    if (name != Folder::file_name(target, find.signature) &&
        name != Folder::file_name(target, find.cause.name)) {
      name = Folder::file_name(target, key_of(target, find));
    }
    Record& record = entry.record();
    const auto place = record.finds.try_emplace(name, SavedFind{.found_after = record.seconds});
    if (place.first->second.confirmed && !minimized) {
      return name;
    }
    SavedFind& saved = place.first->second;
    saved = {find.signature, find.message, find.expected, false,      saved.found_after,
             true,           find.cause,   find.known,    saved.count};
    try {
      // In this order, a kill leaves no file without its record, and no record ahead of its file.
      folder_->save(entry.target(), record);
      folder_->save_find(name, find);
    } catch (const InputError&) {
      options_->tell(fmt::format("could not save {}: {}", name, find.reproducer));
      throw;
    }
    if (minimized) {
      saved.minimized = true;
      folder_->save(entry.target(), record);
    }
    if (saved.is_unexpected()) {
      options_->tell(fmt::format("{} {}: {}", minimized ? "minimized" : "found", find.signature,
                                 folder_->failure_path(name)));
    }
    return name;
  }

  Folder* folder_;
  const CampaignOptions* options_;
  std::vector<Entry> entries_;
  std::list<Task> tasks_;
  TimeSharing sharing_;
  Clock::time_point start_ = Clock::now();
  std::optional<Clock::time_point> interrupted_at_;
  bool time_is_up_ = false;
};

}  // namespace

void run_campaign(std::span<TargetStatus> standings, Folder& folder,
                  const CampaignOptions& options) {
  Campaign(standings, folder, options).run();
}

void profile_corpus(const FuzzTarget& target, const Folder& folder, const std::string& profiles) {
  const std::string corpus = folder.corpus(target) + "/";
  Child child(
      [&](const Child::Send& send) {
        const std::unique_ptr<Tester> tester = target.make_tester(false);
        for (const std::string& name : files_in(corpus)) {
          const std::string input = read_file(corpus + name);
          heartbeat().beat();
          tester->test(Bytes(input.begin(), input.end()));
        }
        if (linked_fuzzer->write_profile(profiles)) {
          send({});
        }
      },
      target.facts().timeout, Child::Output::capture);
  if (!child.await_message()) {
    throw InputError(fmt::format("{} is left out of the profile: its corpus {}",
                                 target.facts().name, explain(*child.ending())));
  }
}

}  // namespace cutpoint::campaign
