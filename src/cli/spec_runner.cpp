#include "cli/spec_runner.hpp"

#include <fmt/core.h>

#include "cli/build_identity.hpp"
#include "cli/replay_saved.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/shard_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/search/known.hpp"

namespace cutpoint::cli {
namespace {

constexpr std::chrono::seconds kSaveEvery{2};
/// How long shrinking may go on past `--time`, so that a failure met at the last moment gets some.
constexpr std::chrono::seconds kGraceToShrink{2};
/// A search that has gone past failures leaves this share of `--time` to shrink them.
constexpr int kShareToShrink = 5;

}  // namespace

void SpecRunner::add_options(std::vector<Option>& options) {
  options.insert(
      options.end(),
      {{"--out", "The folder for reproducers and saved progress (cutpoint-out)", &out_},
       {"--seed", "The seed for random search and samples (0)", &options_.seed},
       {"--jobs", "Worker processes (all cores)", &jobs_},
       {"--time", "Stop after this long, such as 90s or 8h; the same command goes on from there",
        &time_},
       {"--shard", "Do only share I of N, as in 0/4; `merge` joins the --json results", &shard_},
       {"--fresh", "Start again, whatever progress was saved", &fresh_},
       {"--no-shrink", "Save each failure as it was found", &no_shrink_}});
  policy_.add_options(options);
  report_.add_options(options);
}

bool SpecRunner::start() {
  return report_.guarded([this] { read_flags(); });
}

void SpecRunner::read_flags() {
  check_jobs(jobs_);
  options_.jobs = jobs_;
  options_.shrink = !no_shrink_;
  options_.interrupted = interrupted;
  if (!time_.empty()) {
    const auto time = std::chrono::duration_cast<Clock::duration>(parse_duration(time_));
    deadline_ = Clock::now() + time;
    time_to_shrink_ = no_shrink_ ? Clock::duration() : time / kShareToShrink;
  }
  options_.policy = policy_.read();
  options_.policy.keeps_going = options_.policy.keeps_going || always_keeps_going_;
  if (!shard_.empty()) {
    options_.shard = parse_shard(shard_);
    report_.set_shard(
        write_shard_header(options_.shard, options_.seed, program_identity(), options_.policy));
  }
}

void SpecRunner::add(const std::string& path, const Value& file) {
  if (!is_reproducer(file)) {
    for (Spec& spec : read_specs(file, stem_of(path))) {
      add(path, std::move(spec));
    }
  } else if (shard_.empty()) {
    Result result = replay_saved(read_reproducer(file, stem_of(path)));
    result.reproducer_path = result.failure ? path : "";
    result.source_path = path;
    mark_known(result, options_.policy);
    report_.add(count_++, std::move(result));
  } else {
    throw InputError("this is a reproducer, and --shard takes only specs; use `replay`");
  }
}

void SpecRunner::add(const std::string& path, Spec spec) {
  const SavedProgress saved(out_, spec, options_.seed, options_.shard, options_.policy);
  tasks_.push_back({count_++, path, std::move(spec), saved, fresh_ ? Progress() : saved.load()});
  tasks_.back().units_resumed = tasks_.back().progress.finished_count();
}

ExitCode SpecRunner::finish() {
  if (count_ == 1 && tasks_.size() == 1) {
    report_.tell_everything();
  }
  catch_interrupts();
  if (report_.summarizes()) {
    whole_bar_.emplace("");
  }
  run_tasks();
  whole_bar_.reset();
  return report_.finish();
}

void SpecRunner::run_tasks() {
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
}

/// False if the task has used its share of the time and is to have another turn.
bool SpecRunner::work_on(Task& task, std::size_t sharers, bool& complete) {
  try {
    const Clock::time_point now = Clock::now();
    const Clock::time_point share_end = now + (deadline_ - now) / static_cast<Clock::rep>(sharers);
    if (!time_.empty()) {
      // Shrinking leaves the specs that are still to come half of the time.
      options_.shrink_until =
          (sharers > 1 ? now + (deadline_ - now) / 2 : deadline_) + kGraceToShrink;
    }
    bool resumes = false;
    options_.will_resume = [&] {
      return resumes = !interrupted() && Clock::now() < end_of_search(task);
    };
    Result result = search(task, time_.empty() ? deadline_ : share_end);
    if (resumes) {
      return false;
    }
    if (result.cut_short && !result.stopped_at_failure) {
      complete = false;
      if (save(task)) {
        result.notes.emplace_back("the same command goes on from here");
      }
    }
    conclude_task(task, std::move(result));
  } catch (const std::runtime_error& error) {
    report_.add_error(task.path + ": " + error.what());
  }
  ++tasks_done_;
  return true;
}

auto SpecRunner::end_of_search(const Task& task) const -> Clock::time_point {
  const bool shrinks = options_.policy.keeps_going && !task.progress.sightings.empty();
  return deadline_ - (shrinks ? time_to_shrink_ : Clock::duration());
}

Result SpecRunner::search(Task& task, Clock::time_point end) {
  ProgressBar bar(task.spec.name);
  Clock::time_point next_save = Clock::now() + kSaveEvery;
  bool long_running = false;
  options_.keep_going = [&](double done) {
    if (whole_bar_) {
      whole_bar_->set_label(task.spec.name);
      whole_bar_->show((static_cast<double>(tasks_done_) + done) /
                       static_cast<double>(tasks_.size()));
    } else {
      bar.show(done);
    }
    if (shard_.empty()) {
      task.progress.fold();
    }
    if (Clock::now() > next_save) {
      long_running = save(task);
      next_save = Clock::now() + kSaveEvery;
    }
    return !interrupted() && Clock::now() < std::min(end, end_of_search(task));
  };
  Result result = check(task.spec, options_, task.progress);
  if (long_running) {
    save(task);  // so that it is not done again if a later spec is cut short
  }
  return result;
}

/// A search goes on without its progress saved, but says so once.
bool SpecRunner::save(const Task& task) {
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

void SpecRunner::conclude_task(const Task& task, Result result) {
  if (task.units_resumed > 0) {
    result.notes.push_back(fmt::format("resumed: an earlier run had done {} of its {} units",
                                       task.units_resumed, task.progress.unit_count));
  }
  result.source_path = task.path;
  report_.save_reproducers(result, out_);
  Value shard = shard_.empty() ? Value() : write_shard_part(task.spec, task.progress, result);
  report_.add(task.position, std::move(result), std::move(shard));
}

}  // namespace cutpoint::cli
