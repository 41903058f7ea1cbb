#include <fmt/core.h>

#include <csignal>

#include "cli/arguments.hpp"
#include "cli/build_identity.hpp"
#include "cli/policy_flags.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "cutpoint/api/permission.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/campaign/campaign.hpp"
#include "cutpoint/campaign/fuzzer.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/results_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/process/cores.hpp"

namespace cutpoint::cli {
namespace {

using Clock = std::chrono::steady_clock;

void print_status(const campaign::TargetStatus& standing, const Result& result,
                  const campaign::Folder& folder) {
  fmt::print("{}  {}{}   ({}, {}, {})\n", verdict_word(result), printable(result.name),
             result.verdict == Verdict::fails && result.expected ? "   as expected" : "",
             counted(result.tally.cases, "input"), counted(result.tally.states, "state"),
             describe_seconds(standing.record.seconds));
  const auto print_line = [](const char* label, const std::string& text) {
    fmt::print("  {:<10} {}\n", label, printable(text));
  };
  if (result.verdict == Verdict::holds) {
    print_line("bounds", result.bounds);
  }
  for (const auto& entry : standing.record.finds) {
    const campaign::SavedFind& find = entry.second;
    if (find.known) {
      print_line("known", fmt::format("{}, in {}", find.cause.name, counted(find.count, "input")));
    }
    if (!find.is_unexpected()) {
      continue;
    }
    print_line("failure", find.message);
    print_line("signature", find.signature + (find.minimized ? "" : "   (not minimized yet)"));
    if (const Cause& cause = find.cause; !cause.name.empty()) {
      print_line("cause", cause.name + (cause.site.empty() ? "" : ", at " + cause.site));
    }
    print_line("replay", fmt::format("{} {} {}", shell_word(output_style().program),
                                     standing.target->facts().replay_command,
                                     shell_word(folder.failure_path(entry.first))));
  }
  for (const std::string& note : result.notes) {
    print_line("note", note);
  }
}

Value write_status(const campaign::TargetStatus& standing, const Result& result,
                   const campaign::Folder& folder) {
  Value paths = Value::list();
  Value failures = Value::list();
  for (const auto& entry : standing.record.finds) {
    paths.push(folder.failure_path(entry.first));
    failures.push(
        campaign::write_find(entry.second).set("reproducer", folder.failure_path(entry.first)));
  }
  return write_result(result)
      .set("reproducers", paths)
      .set("failures", failures)
      .set("seconds", standing.record.seconds);
}

class Fuzz final : public Command {
 public:
  Usage usage() override {
    Usage usage{
        "fuzz",
        "Run a libFuzzer campaign over specs (in a harness's -fuzz program)",
        "--time 8h --out night properties/claims",
        {{"PATH", "Specs, and folders to search for them; reproducers among them are seeds",
          &paths_, true},
         {"--time",
          "How long to fuzz, such as 90s or 8h (10m); the same command goes on from there", &time_},
         {"--out",
          "The campaign's folder; reproducers end up in its `failures` (cutpoint-out/fuzz)", &out_},
         {"--jobs", "Worker processes (all cores)", &jobs_},
         {"--seed", "The seed for libFuzzer (0)", &options_.seed},
         {"--corpus", "A folder of reproducers whose scripts are seeds", &corpus_},
         {"--readers", "Fuzz the spec and reproducer readers too", &readers_},
         {"--widen", "Go past the max_ops and keys that an exhaustive spec states", &widen_},
         {"--until-failure", "Give a target no more time once it has failed",
          &options_.until_failure},
         {"--profile", "At the end, write what the corpus reaches into this folder, for llvm-cov",
          &profile_},
         {"--json", "Print the results as JSON", &json_}}};
    policy_flags_.add_options(usage.options);
    return usage;
  }

  ExitCode run() override {
    read_flags();
    catch_interrupts();
    load_targets();
    if (campaign::linked_fuzzer == nullptr) {
      throw InputError(
          fmt::format("this program has no libFuzzer: use ci/fuzz, or build {}-fuzz with clang and "
                      "-DCUTPOINT_FUZZ=ON",
                      program_invocation_short_name));
    }
    std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file sizes is an error like a full disk
    campaign::Folder folder(out_, build_identity());
    for (const auto& target : targets_) {
      standings_.push_back({target.get(), folder.load(*target)});
      for (auto& entry : standings_.back().record.finds) {
        entry.second.known = policy_.known.contains(entry.second.cause.name);
      }
    }
    options_.keep_going = [this] {
      show_progress();
      return !interrupted();
    };
    options_.tell = [this](const std::string& line) { say(line); };
    start_ = Clock::now();
    guarded([&] { campaign::run_campaign(standings_, folder, options_); });
    bar_.reset();
    for (std::size_t i = 0; i < targets_.size() && !profile_.empty() && !interrupted(); ++i) {
      guarded([&] { campaign::profile_corpus(*targets_[i], folder, profile_); });
    }
    return summarize(folder);
  }

 private:
  void read_flags() {
    check_jobs(jobs_);
    if (readers_ && commands_allowed()) {
      throw InputError("--readers makes up files, so it does not go with --allow-commands");
    }
    if (out_.empty()) {
      throw InputError("--out: name a folder");
    }
    // libFuzzer would take a path that starts with a dash for a flag.
    out_ = (out_[0] == '-' ? "./" : "") +
           out_.substr(0, std::max<std::size_t>(out_.find_last_not_of('/') + 1, 1));
    options_.jobs = jobs_;
    options_.time = parse_duration(time_);
    policy_ = policy_flags_.read();
  }

  /// Any bad file stops the campaign before it starts, while someone is still there to mend it.
  void load_targets() {
    std::vector<Spec> specs;
    std::vector<Reproducer> seeds;
    std::vector<std::string> spec_files;
    std::vector<std::string> seed_files;
    const auto load = [&](const std::string& folder, bool seeds_only) {
      for (const std::string& path : find_json_files(folder)) {
        read_json_file(path, [&](const Value& file) {
          if (seeds_only || is_reproducer(file)) {
            seeds.push_back(read_reproducer(file, stem_of(path)));
            seed_files.push_back(dump_json(file));
          } else {
            const std::vector<Spec> read = read_specs(file, stem_of(path));
            specs.insert(specs.end(), read.begin(), read.end());
            spec_files.push_back(dump_json(file));
          }
        });
      }
    };
    for (const std::string& path : paths_) {
      load(path, false);
    }
    if (!corpus_.empty()) {
      load(corpus_, true);
    }
    if (specs.empty()) {
      throw InputError("there is no spec to fuzz: reproducers are only seeds");
    }
    const auto which = widen_ ? campaign::Widen::stated_too : campaign::Widen::defaults;
    std::set<std::string> ids;
    for (const Spec& spec : specs) {
      auto target = campaign::make_spec_target(campaign::widened(spec, which), seeds, policy_);
      if (ids.insert(target->facts().id).second) {
        targets_.push_back(std::move(target));
      }
    }
    if (readers_) {
      targets_.push_back(campaign::make_reader_target(campaign::FuzzedReader::spec, spec_files));
      targets_.push_back(
          campaign::make_reader_target(campaign::FuzzedReader::reproducer, seed_files));
    }
  }

  /// An error, such as a full disk, must not cost the summary.
  void guarded(const std::function<void()>& action) {
    try {
      action();
    } catch (const std::runtime_error& error) {
      bar_.reset();
      print_error(error.what());
      errors_.emplace_back(error.what());
    }
  }

  void say(const std::string& line) {
    bar_.reset();
    std::fputs(fmt::format("[{}] {}\n", describe_seconds(elapsed()), printable(line)).c_str(),
               stderr);
  }

  void show_progress() {
    if (const double time = options_.time.count();
        elapsed() > last_status_ + std::clamp(time / 10, 5.0, 600.0)) {
      last_status_ = elapsed();
      say(totals());
    }
    if (!bar_) {
      bar_.emplace("fuzzing");
    }
    bar_->show(std::min(1.0, elapsed() / options_.time.count()));
  }

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  std::string totals() const {
    std::uint64_t inputs = 0;
    std::uint64_t states = 0;
    std::uint64_t failures = 0;
    std::uint64_t unexpected = 0;
    for (const campaign::TargetStatus& standing : standings_) {
      inputs += standing.record.tally.cases;
      states += standing.record.tally.states;
      for (const auto& entry : standing.record.finds) {
        ++failures;
        unexpected += entry.second.is_unexpected() ? 1U : 0U;
      }
    }
    return fmt::format("{}, {}, {} ({} unexpected)", counted(inputs, "input"),
                       counted(states, "state"), counted(failures, "failure"), unexpected);
  }

  ExitCode summarize(const campaign::Folder& folder) {
    RunReport run{.errors = errors_};
    Value listed = Value::list();
    for (const campaign::TargetStatus& standing : standings_) {
      run.entries.push_back({standing.result()});
      listed.push(write_status(standing, run.entries.back().result, folder));
    }
    // What needs attention comes last, where it is seen.
    for (const ResultStatus shown : {ResultStatus::expected, ResultStatus::incomplete,
                                     ResultStatus::unexpected, ResultStatus::error}) {
      for (std::size_t i = 0; i < standings_.size(); ++i) {
        const Result& result = run.entries[i].result;
        if (status_of(result) == shown && !json_) {
          print_status(standings_[i], result, folder);
        }
        if (status_of(result) == shown && !result.error.empty()) {
          print_error(result.name + ": " + result.error);
        }
      }
    }
    if (json_) {
      fmt::print(
          "{}",
          dump_json(Value::object().set("results", listed).set("errors", Value::list_of(errors_))));
    } else {
      print_summary(run, "target");
      fmt::print("{}{}\n", totals(),
                 interrupted() ? "; interrupted, and the same command goes on from here" : "");
    }
    const ExitCode code = exit_code_of(run);
    return code == ExitCode::expected && interrupted() ? ExitCode::incomplete : code;
  }

  std::vector<std::string> paths_;
  std::string time_ = "10m";
  std::string out_ = "cutpoint-out/fuzz";
  std::string corpus_;
  std::string profile_;
  std::uint64_t jobs_ = available_cores();
  bool readers_ = false;
  bool widen_ = false;
  bool json_ = false;

  PolicyFlags policy_flags_;
  FailurePolicy policy_;
  campaign::CampaignOptions options_;
  campaign::FuzzTargets targets_;
  std::vector<campaign::TargetStatus> standings_;
  std::vector<std::string> errors_;
  std::optional<ProgressBar> bar_;
  Clock::time_point start_;
  double last_status_ = 0;
};

[[maybe_unused]] const bool kFuzzRegistered = register_command<Fuzz>();

}  // namespace
}  // namespace cutpoint::cli
