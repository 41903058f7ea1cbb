#pragma once

#include <chrono>

#include "cli/arguments.hpp"
#include "cli/policy_flags.hpp"
#include "cli/report.hpp"
#include "cli/saved_progress.hpp"
#include "cli/terminal.hpp"
#include "cutpoint/process/cores.hpp"
#include "cutpoint/search/check.hpp"

namespace cutpoint::cli {

/// What `check` does, for any command that has specs: `add_options`, `start`, `add`, then `finish`.
class SpecRunner {
 public:
  /// All of `check`'s flags.
  void add_options(std::vector<Option>& options);

  /// Reads the flags. False if one is bad, which is then in the report.
  bool start();
  /// Searches as if `--keep-going` had been given. Call it before `start`.
  void always_keep_going() { always_keeps_going_ = true; }
  /// Unless `--out` was given, its folder goes in this one.
  void move_usual_out_to(const std::string& folder) {
    out_ = out_ == "cutpoint-out" ? folder + "/" + out_ : out_;
  }

  /// Takes the specs of a file, or replays it if it is a reproducer. Throws InputError.
  void add(const std::string& path, const Value& file);
  void add(const std::string& path, Spec spec);

  /// Runs the searches, and prints and writes the results.
  ExitCode finish();

  Report& report() { return report_; }

 private:
  using Clock = std::chrono::steady_clock;

  struct Task {
    std::size_t position;
    std::string path;
    Spec spec;
    SavedProgress saved;
    Progress progress{};
    std::size_t units_resumed = 0;
  };

  void read_flags();
  void run_tasks();
  bool work_on(Task& task, std::size_t sharers, bool& complete);
  Clock::time_point end_of_search(const Task& task) const;
  Result search(Task& task, Clock::time_point end);
  bool save(const Task& task);
  void conclude_task(const Task& task, Result result);

  std::string out_ = "cutpoint-out";
  std::string time_;
  std::string shard_;
  std::uint64_t jobs_ = available_cores();
  bool fresh_ = false;
  bool no_shrink_ = false;
  bool always_keeps_going_ = false;
  PolicyFlags policy_;

  CheckOptions options_;
  Clock::time_point deadline_ = Clock::time_point::max();
  Clock::duration time_to_shrink_{};
  Report report_;
  std::vector<Task> tasks_;
  std::size_t count_ = 0;
  std::size_t tasks_done_ = 0;
  bool can_save_ = true;
  std::optional<ProgressBar> whole_bar_;  ///< over all the specs, while results are held back
};

}  // namespace cutpoint::cli
