#include "cutpoint/search/check.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/build_identity.hpp"
#include "cli/report.hpp"
#include "cli/saved_progress.hpp"
#include "cli/terminal.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/shard_format.hpp"
#include "cutpoint/formats/spec_format.hpp"

namespace cutpoint::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kSaveEvery{2};

class Check final : public Command {
 public:
  Usage usage() override {
    Usage usage{
        "check",
        "Check specs, or folders of them",
        "properties/claims --time 90s",
        {{"PATH", "Specs, and folders to search for them", &paths_, true},
         {"--out", "The folder for reproducers and saved progress (cutpoint-out)", &out_},
         {"--seed", "The seed for random search and samples (0)", &options_.seed},
         {"--jobs", "Worker processes (all cores)", &jobs_},
         {"--time", "Stop after this long, such as 90s or 8h; the same command goes on from there",
          &time_},
         {"--shard", "Do only share I of N, as in 0/4; `merge` joins the --json results", &shard_},
         {"--fresh", "Start again, whatever progress was saved", &fresh_},
         {"--no-shrink", "Save each failure as it was found", &no_shrink_}}};
    report_.add_options(usage.options);
    return usage;
  }

  ExitCode run() override {
    if (!report_.guarded([this] { read_flags(); })) {
      return report_.finish();
    }
    for_each_file(paths_, report_, [this](const std::string& path) { load(path); });
    if (count_ == 1) {
      report_.tell_everything();
    }
    catch_interrupts();
    // Under --time each spec first gets an equal share, so that a huge one cannot hide the rest.
    // Those that it was not enough for then share what is left.
    std::vector<Task*> waiting;
    for (Task& task : tasks_) {
      waiting.push_back(&task);
    }
    bool complete = true;
    while (!waiting.empty()) {
      std::vector<Task*> unfinished;
      for (std::size_t i = 0; i < waiting.size(); ++i) {
        if (!work_on(*waiting[i], waiting.size() - i, complete)) {
          unfinished.push_back(waiting[i]);
        }
      }
      waiting = unfinished;
    }
    for (const Task& task : tasks_) {
      if (complete) {
        task.saved.remove();
      }
    }
    return report_.finish();
  }

 private:
  struct Task {
    std::size_t position;
    std::string path;
    Spec spec;
    SavedProgress saved;
    Progress progress{};
    std::size_t units_resumed = 0;
  };

  void read_flags() {
    check_jobs(jobs_);
    options_.jobs = jobs_;
    options_.shrink = !no_shrink_;
    options_.interrupted = interrupted;
    if (!time_.empty()) {
      deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(parse_duration(time_));
    }
    if (!shard_.empty()) {
      options_.shard = parse_shard(shard_);
      report_.set_shard(write_shard_header(options_.shard, options_.seed, program_identity()));
    }
  }

  void load(const std::string& path) {
    read_json_file(path, [&](const Value& file) {
      if (!is_reproducer(file)) {
        for (Spec& spec : read_specs(file, stem_of(path))) {
          const SavedProgress saved(out_, spec, options_.seed, options_.shard);
          tasks_.push_back(
              {count_++, path, std::move(spec), saved, fresh_ ? Progress() : saved.load()});
          tasks_.back().units_resumed = tasks_.back().progress.finished_count();
        }
      } else if (shard_.empty()) {
        Result result = replay(read_reproducer(file, stem_of(path)));
        result.reproducer_path = result.failure ? path : "";
        report_.add(count_++, std::move(result));
      } else {
        throw InputError("this is a reproducer, and --shard takes only specs; use `replay`");
      }
    });
  }

  /// False if the task has used its share of the time and is to have another turn.
  bool work_on(Task& task, std::size_t sharers, bool& complete) {
    try {
      const Clock::time_point now = Clock::now();
      const Clock::time_point share_end =
          now + (deadline_ - now) / static_cast<Clock::rep>(sharers);
      Result result = search(task, time_.empty() ? deadline_ : share_end);
      if (result.verdict == Verdict::incomplete && result.error.empty()) {
        if (!interrupted() && Clock::now() < deadline_) {
          return false;
        }
        complete = false;
        if (save(task)) {
          result.notes.emplace_back("the same command goes on from here");
        }
      }
      finish(task, std::move(result));
    } catch (const std::runtime_error& error) {
      report_.add_error(task.path + ": " + error.what());
    }
    return true;
  }

  Result search(Task& task, Clock::time_point end) {
    ProgressBar bar(task.spec.name);
    Clock::time_point next_save = Clock::now() + kSaveEvery;
    bool long_running = false;
    options_.keep_going = [&](double done) {
      bar.show(done);
      if (shard_.empty()) {
        task.progress.fold();
      }
      if (Clock::now() > next_save) {
        long_running = save(task);
        next_save = Clock::now() + kSaveEvery;
      }
      return !interrupted() && Clock::now() < end;
    };
    Result result = check(task.spec, options_, task.progress);
    if (long_running) {
      save(task);  // so that it is not done again if a later spec is cut short
    }
    return result;
  }

  /// A search goes on without its progress saved, but says so once.
  bool save(const Task& task) {
    try {
      if (can_save_) {
        task.saved.save(task.progress);
      }
    } catch (const InputError& error) {
      can_save_ = false;
      print_error(fmt::format("progress is not being saved: {}", error.what()));
    }
    return can_save_;
  }

  void finish(const Task& task, Result result) {
    if (task.units_resumed > 0) {
      result.notes.push_back(fmt::format("resumed: an earlier run had done {} of its {} units",
                                         task.units_resumed, task.progress.unit_count));
    }
    if (result.failure) {  // it is reported even if it cannot be saved
      report_.guarded(
          [&] { result.reproducer_path = save_reproducer(reproducer_of(result), out_); });
    }
    Value shard = shard_.empty() ? Value() : write_shard_part(task.spec, task.progress, result);
    report_.add(task.position, std::move(result), std::move(shard));
  }

  std::vector<std::string> paths_;
  std::string out_ = "cutpoint-out";
  std::string time_;
  std::string shard_;
  std::uint64_t jobs_ = available_cores();
  bool fresh_ = false;
  bool no_shrink_ = false;

  CheckOptions options_;
  Clock::time_point deadline_ = Clock::time_point::max();
  Report report_;
  std::vector<Task> tasks_;
  std::size_t count_ = 0;
  bool can_save_ = true;
};

[[maybe_unused]] const bool kCheckRegistered = register_command<Check>();

}  // namespace
}  // namespace cutpoint::cli
