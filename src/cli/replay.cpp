#include <fmt/core.h>

#include <csignal>
#include <filesystem>

#include "cli/arguments.hpp"
#include "cli/replay_saved.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/failure_format.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/judge/crashed_directory.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/process/cores.hpp"
#include "cutpoint/search/check.hpp"
#include "cutpoint/storage/directory_io.hpp"

namespace cutpoint::cli {
namespace {

bool is_being_debugged() {
  const std::string status = read_file("/proc/self/status");
  return status.find("TracerPid:\t0\n") == std::string::npos;
}

/// Learns, from a first run, how long the trace is when each crash's last write is issued.
class CutFinder final : public RunObserver {
 public:
  void lived(Simulator& simulator, Execution& execution, const Crash* crash) override {
    if (crash != nullptr) {
      const Phase& phase = execution.phase_at(crash->moment);
      std::uint32_t writes = std::min(crash->moment.cut, execution.count_writes(phase));
      std::size_t events = writes == 0 ? 0 : phase.begin;
      while (writes > 0) {
        writes -= simulator.trace()[events++].is_sync() ? 0U : 1U;
      }
      cuts.push_back(events);
    }
  }

  std::vector<std::size_t> cuts;
};

/// Stops inside the last write before each cut, and again when the image is ready for recovery.
class Trapper final : public RunObserver {
 public:
  Trapper(Simulator& simulator, std::vector<std::size_t> cuts) : cuts_(std::move(cuts)) {
    arm(simulator);
  }

  void crashed(Simulator& simulator, Execution& /*execution*/, const Crash& /*crash*/) override {
    arm(simulator);
    std::raise(SIGTRAP);
  }
  void damaged(Simulator& /*simulator*/) override { std::raise(SIGTRAP); }

 private:
  void arm(Simulator& simulator) { simulator.trap_at(next_ < cuts_.size() ? cuts_[next_++] : 0); }

  std::vector<std::size_t> cuts_;
  std::size_t next_ = 0;
};

class Replay final : public Command {
 public:
  Usage usage() override {
    Usage usage{
        "replay",
        "Run reproducers, or folders of them",
        "corpus",
        {{"PATH", "Reproducers, and folders to search for them", &paths_, true},
         {"--in-process", "Run the subject in this process, with its output shown", &in_process_},
         {"--break", "Under a debugger: stop at the write that is cut, then before recovery",
          &break_},
         {"--extract", "Only lay out the crashed files of one reproducer, in this new folder",
          &extract_},
         {"--search", "Keep each script, and search every place for its faults again", &search_},
         {"--out", "With --search: the folder for new reproducers (cutpoint-out)", &out_}}};
    report_.add_options(usage.options);
    return usage;
  }

  ExitCode run() override {
    if (search_ && (break_ || in_process_ || !extract_.empty())) {
      throw InputError(
          "--search runs many cases, so it takes no --break, --in-process or --extract");
    }
    if (!extract_.empty()) {
      return extract();
    }
    if (break_ && !is_being_debugged()) {
      throw InputError(
          fmt::format("--break needs a debugger; try: gdb -ex run --args {} replay --break {}",
                      shell_word(output_style().program), shell_word(paths_[0])));
    }
    if (paths_.size() == 1 && paths_[0].ends_with(".json")) {
      report_.tell_everything();
    }
    std::size_t position = 0;
    for_each_file(paths_, report_, [&](const std::string& path) {
      read_json_file(path, [&](const Value& file) {
        const Reproducer reproducer = read_reproducer(file, stem_of(path));
        Result result = search_ ? search(reproducer) : run_once(reproducer, path);
        result.source_path = path;
        report_.add(position++, std::move(result));
      });
    });
    return report_.finish();
  }

 private:
  ExitCode extract() const {
    std::error_code error;
    if (paths_.size() != 1 || std::filesystem::is_directory(paths_[0], error)) {
      throw InputError("--extract takes one reproducer");
    }
    const Reproducer reproducer = load_reproducer(paths_[0]);
    if (std::filesystem::exists(extract_, error) && !std::filesystem::is_empty(extract_, error)) {
      throw InputError(extract_ + ": --extract needs a new or empty folder");
    }
    const std::shared_ptr<const DirectoryImage> kept = reproducer.origin.directory;
    const DirectoryImage image = kept ? *kept : crashed_directory(reproducer.the_case);
    if (std::filesystem::create_directories(extract_, error); error) {
      fail_on_file(extract_, "write", error.value());
    }
    lay_out(image, extract_);
    const bool may_differ = !kept && reproducer.the_case.rig.target->traits().runs_programs;
    fmt::print("{}: {}, as the fault left them{}\n", printable(extract_),
               counted(image.walk().size(), "name"),
               may_differ ? " in a new recording, since the reproducer does not hold them" : "");
    return ExitCode::expected;
  }

  Result search(const Reproducer& reproducer) {
    Result result =
        search_again(spec_of(reproducer), reproducer.origin.cause, {.jobs = available_cores()});
    report_.save_reproducers(result, out_);
    return result;
  }

  Result run_once(const Reproducer& reproducer, const std::string& path) const {
    Result result = in_process_ || break_ ? judge_replay(reproducer, run_here(reproducer.the_case))
                                          : replay_saved(reproducer);
    result.reproducer_path = result.failure ? path : "";
    return result;
  }

  std::optional<Violation> run_here(const Case& the_case) const {
    Runner runner(the_case.rig, Isolation::never());
    if (!break_) {
      return runner.run(the_case.scenario);
    }
    CutFinder finder;
    cutpoint::run(the_case.rig, the_case.scenario, &finder);
    Trapper trapper(runner.simulator(), finder.cuts);
    return runner.run(the_case.scenario, &trapper);
  }

  std::vector<std::string> paths_;
  std::string extract_;
  bool in_process_ = false;
  bool break_ = false;
  bool search_ = false;
  std::string out_ = "cutpoint-out";
  Report report_;
};

[[maybe_unused]] const bool kReplayRegistered = register_command<Replay>();

}  // namespace
}  // namespace cutpoint::cli
