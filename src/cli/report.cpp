#include "cli/report.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <filesystem>

#include "cli/terminal.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/results_format.hpp"
#include "cutpoint/judge/cause_finder.hpp"
#include "cutpoint/judge/crashed_directory.hpp"

namespace cutpoint::cli {
namespace {

std::optional<FailureReport> try_to_report(const Result& result, const FoundFailure& found) {
  try {
    return report_failure(config_to_repeat(result.rig, found.failure.violation),
                          found.failure.scenario);
  } catch (const std::runtime_error&) {
    return std::nullopt;  // a subject that is not deterministic may make fewer writes this time
  }
}

void keep_directory(const TestConfig& config, FoundFailure& found) {
  try {
    if (config.target->traits().runs_programs && !found.origin.directory) {
      found.origin.directory =
          std::make_shared<DirectoryImage>(crashed_directory({config, found.failure.scenario}));
    }
  } catch (const std::runtime_error&) {
    // As in `merge`, where the program is recorded afresh and may have no such cut.
  }
}

void find_profiles(const TestConfig& config, FoundFailure& found) {
  try {
    const Case failing{config, found.failure.scenario};
    if (config.target && config.storage.type == StorageType::disk &&
        (config.target->traits().runs_programs || !failing.scenario.crashes.empty())) {
      found.origin.profiles = profiles_allowing(failing);
      found.origin.is_race_on_ext4 =
          std::ranges::count(found.origin.profiles, Profile::ext4) > 0 && is_race_on_ext4(failing);
    }
  } catch (const std::runtime_error&) {
    // As above.
  }
}

}  // namespace

void Report::add_options(std::vector<Option>& options) {
  options.push_back({"--json", "Print the results as JSON", &json_});
  options.push_back(
      {"--html", "Also write the results to this file, as one self-contained page", &html_});
  options.push_back({"--junit", "Also write the results to this file, as JUnit XML", &junit_});
  options.push_back({"-v,--verbose", "Tell expected failures in full too", &verbose_});
  options.push_back(
      {"-q,--quiet", "Sum the expected results by folder, as is done at a terminal", &quiet_});
}

bool Report::summarizes() const {
  return !json_ && (quiet_ || (!verbose_ && output_is_a_terminal()));
}

void Report::add(std::size_t position, Result result, Value shard) {
  for (FoundFailure& found : result.failures) {
    find_profiles(result.rig, found);
  }
  RunReport::Entry entry{std::move(result)};
  const std::vector<FoundFailure> failures = failures_of(entry.result);
  for (const FoundFailure& found : failures) {
    const bool in_full = !json_ && (verbose_ || !found.expected);
    const bool told_in_file = !html_.empty() || (!junit_.empty() && !found.expected);
    // A known failure is not minimized, and its own reproducer tells it better.
    const bool worth_telling = !found.known || !entry.result.went_past_failures;
    (&found == failures.data() ? entry.story : entry.more_stories.emplace_back()) =
        (in_full || told_in_file) && worth_telling ? try_to_report(entry.result, found)
                                                   : std::nullopt;
  }
  if (!json_ && !summarizes()) {
    print_text(entry);
  }
  if (!entry.result.error.empty()) {
    print_error(entry.result.name + ": " + entry.result.error);
  }
  entries_[position] = {std::move(entry), std::move(shard)};
}

void Report::print_text(const RunReport::Entry& entry) const {
  std::vector<const FailureReport*> stories = entry.stories();
  const std::vector<FoundFailure> failures = failures_of(entry.result);
  for (std::size_t i = 0; i < failures.size(); ++i) {
    stories[i] = verbose_ || !failures[i].expected ? stories[i] : nullptr;
  }
  fmt::print("{}", format_result_with(entry.result, stories, output_style()));
  std::fflush(stdout);
}

void Report::print_held_back(const RunReport& run) const {
  // One result fits a screen, and its bounds are worth more than a sum.
  const bool sums = quiet_ || entries_.size() > 1;
  const std::string folders = sums ? format_expected_by_folder(run) : "";
  fmt::print("{}", folders);
  bool first = folders.empty();
  for (const auto& entry : entries_) {
    if (!sums || status_of(entry.second.told.result) != ResultStatus::expected) {
      fmt::print("{}", std::exchange(first, false) ? "" : "\n");
      print_text(entry.second.told);
    }
  }
}

void Report::save_reproducers(Result& result, const std::string& folder) {
  std::vector<FoundFailure> failures = failures_of(result);
  for (FoundFailure& found : failures) {
    if (!found.known) {
      keep_directory(result.rig, found);
      guarded(
          [&] { found.reproducer_path = save_reproducer(reproducer_of(result, found), folder); });
    }
  }
  set_failures(result, std::move(failures));
}

void Report::add_error(const std::string& message) {
  print_error(message);
  errors_.push_back(message);
}

bool Report::guarded(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::runtime_error& error) {
    add_error(error.what());
    return false;
  }
}

ExitCode Report::finish() {
  write_file(html_, format_html);
  write_file(junit_, format_junit);
  const RunReport run = gather();
  if (summarizes()) {
    print_held_back(run);
  }
  if (json_) {
    print_json();
  } else if (entries_.size() + errors_.size() > 1 || quiet_) {
    print_summary(run, "result");
  }
  return exit_code_of(run);
}

void print_summary(const RunReport& run, std::string_view noun) {
  fmt::print("\n{}: {} as expected, {} unexpected, {} incomplete; {}\n",
             counted(run.entries.size(), noun), run.count(ResultStatus::expected),
             run.count(ResultStatus::unexpected), run.count(ResultStatus::incomplete),
             counted(run.count(ResultStatus::error), "error"));
}

ExitCode exit_code_of(const RunReport& run) {
  if (run.count(ResultStatus::error) > 0) {
    return ExitCode::bad_input;
  }
  if (run.count(ResultStatus::unexpected) > 0) {
    return ExitCode::unexpected;
  }
  return run.count(ResultStatus::incomplete) > 0 ? ExitCode::incomplete : ExitCode::expected;
}

RunReport Report::gather() const {
  RunReport run{.errors = errors_, .program = output_style().program};
  for (const auto& entry : entries_) {
    run.entries.push_back(entry.second.told);
  }
  return run;
}

void Report::write_file(const std::string& path, std::string (*format)(const RunReport&)) {
  if (path.empty()) {
    return;
  }
  guarded([&] {
    // As in `check --html a.json b.json`, where the report's name was forgotten.
    if (strcasecmp(std::filesystem::path(path).extension().c_str(), ".json") == 0) {
      throw InputError(path +
                       ": a report is not written over a .json file; give it a name of its own");
    }
    RunReport run = gather();
    const Value* shards = shard_.find("count");
    run.one_of_shards = shards != nullptr && shards->integer() > 1;
    write_file_atomically(path, format(run));
  });
}

void Report::print_json() const {
  Value results = Value::list();
  for (const auto& entry : entries_) {
    Value result = write_result(entry.second.told.result);
    if (entry.second.shard.type() != Value::Type::null) {
      result.set("shard", entry.second.shard);
    }
    results.push(std::move(result));
  }
  Value output = Value::object();
  output.set("results", std::move(results)).set("errors", Value::list_of(errors_));
  if (shard_.type() != Value::Type::null) {
    output.set("shard", shard_);
  }
  fmt::print("{}", dump_json(output));
}

void for_each_file(const std::vector<std::string>& paths, Report& report,
                   const std::function<void(const std::string&)>& use) {
  for (const std::string& path : paths) {
    report.guarded([&] {
      for (const std::string& file : find_json_files(path)) {
        report.guarded([&] { use(file); });
      }
    });
  }
}

}  // namespace cutpoint::cli
