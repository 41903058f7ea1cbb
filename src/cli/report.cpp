#include "cli/report.hpp"

#include <fmt/core.h>

#include "cli/terminal.hpp"
#include "cutpoint/core/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/results_format.hpp"

namespace cutpoint::cli {
namespace {

ExitCode exit_code_of(const Result& result) {
  if (!result.error.empty()) {
    return ExitCode::bad_input;
  }
  if (result.verdict == Verdict::incomplete) {
    return ExitCode::incomplete;
  }
  return result.expected ? ExitCode::expected : ExitCode::unexpected;
}

std::optional<Story> try_to_tell(const Result& result) {
  try {
    return tell(result.rig, result.failure->scenario);
  } catch (const InputError&) {
    return std::nullopt;  // a subject that is not deterministic may make fewer writes this time
  }
}

}  // namespace

void Report::add_options(std::vector<Option>& options) {
  options.push_back({"--json", "Print the results as JSON", &json_});
  options.push_back({"-v,--verbose", "Tell expected failures in full too", &verbose_});
}

void Report::add(std::size_t position, Result result, std::optional<Story> story, Value shard) {
  const bool in_full = !json_ && (verbose_ || !result.expected);
  if (result.failure && !story && in_full) {
    story = try_to_tell(result);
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

ExitCode Report::finish() {
  if (json_) {
    print_json();
  } else if (entries_.size() + errors_.size() > 1) {
    print_summary();
  }
  for (const ExitCode code : {ExitCode::bad_input, ExitCode::unexpected, ExitCode::incomplete}) {
    if ((code == ExitCode::bad_input && !errors_.empty()) ||
        std::any_of(entries_.begin(), entries_.end(),
                    [&](const auto& entry) { return exit_code_of(entry.second.result) == code; })) {
      return code;
    }
  }
  return ExitCode::expected;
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

void Report::print_summary() const {
  std::map<ExitCode, std::size_t> counts{{ExitCode::bad_input, errors_.size()}};
  for (const auto& entry : entries_) {
    ++counts[exit_code_of(entry.second.result)];
  }
  fmt::print("\n{}: {} as expected, {} unexpected, {} incomplete; {}\n", counted(entries_.size(), "result"),
             counts[ExitCode::expected], counts[ExitCode::unexpected], counts[ExitCode::incomplete],
             counted(counts[ExitCode::bad_input], "error"));
}

void for_each_file(const std::vector<std::string>& paths, Report& report,
                   const std::function<void(const std::string&)>& use) {
  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (const InputError& error) {
      report.add_error(error.what());
    }
  };
  for (const std::string& path : paths) {
    guarded([&] {
      for (const std::string& file : find_json_files(path)) {
        guarded([&] { use(file); });
      }
    });
  }
}

}  // namespace cutpoint::cli
