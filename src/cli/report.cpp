#include "cli/report.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <filesystem>

#include "cli/terminal.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/results_format.hpp"

namespace cutpoint::cli {
namespace {

std::optional<FailureReport> try_to_report(const Result& result) {
  try {
    return report_failure(result.rig, result.failure->scenario);
  } catch (const std::runtime_error&) {
    return std::nullopt;  // a subject that is not deterministic may make fewer writes this time
  }
}

}  // namespace

void Report::add_options(std::vector<Option>& options) {
  options.push_back({"--json", "Print the results as JSON", &json_});
  options.push_back(
      {"--html", "Also write the results to this file, as one self-contained page", &html_});
  options.push_back({"--junit", "Also write the results to this file, as JUnit XML", &junit_});
  options.push_back({"-v,--verbose", "Tell expected failures in full too", &verbose_});
}

void Report::add(std::size_t position, Result result, Value shard) {
  const bool in_full = !json_ && (verbose_ || !result.expected);
  const bool told_in_file = !html_.empty() || (!junit_.empty() && !result.expected);
  std::optional<FailureReport> story;
  if (result.failure && (in_full || told_in_file)) {
    story = try_to_report(result);
  }
  if (!json_) {
    fmt::print("{}", format_result(result, story && in_full ? &*story : nullptr, output_style()));
    std::fflush(stdout);
  }
  if (!result.error.empty()) {
    print_error(result.name + ": " + result.error);
  }
  entries_[position] = {std::move(result), std::move(story), std::move(shard)};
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
  if (json_) {
    print_json();
  } else if (entries_.size() + errors_.size() > 1) {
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
    run.entries.push_back({entry.second.result, entry.second.story});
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
    Value result = write_result(entry.second.result);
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
