#include "papers/experiment/experiment.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/command.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"

namespace cutpoint::cli {
namespace {

using experiment::Experiment;
using experiment::Figure;
using experiment::Findings;
using experiment::Interval;

/// A figure, with the paths of its reproducers.
struct Row {
  const Figure* figure = nullptr;
  bool is_account = false;
  std::vector<std::string> paths{};
};

/// Quoted, and kept from being run as a formula by a spreadsheet.
std::string csv_cell(std::string_view text) {
  std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char letter : text) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return cell + '"';
}

void print_csv(const std::vector<Row>& rows) {
  fmt::print("kind,name,count,of,rate,low,high\n");
  for (const Row& row : rows) {
    const experiment::Rate& rate = row.figure->rate;
    const Interval interval = rate.interval();
    fmt::print("{},{},{},{},{}\n", row.is_account ? "account" : "counter",
               csv_cell(row.figure->name), rate.hits(), rate.total(),
               rate.total() == 0 ? ",,"
                                 : fmt::format("{:.6g},{:.6g},{:.6g}", rate.value(), interval.low,
                                               interval.high));
  }
}

void print_json(const Experiment& experiment, const Findings& findings,
                const std::vector<Row>& rows) {
  Value counters = Value::list();
  Value accounts = Value::list();
  for (const Row& row : rows) {
    const experiment::Rate& rate = row.figure->rate;
    const auto if_any = [&](double number) { return rate.total() == 0 ? Value() : Value(number); };
    Value item = Value::object();
    item.set("name", row.figure->name).set("count", rate.hits()).set("of", rate.total());
    item.set("rate", if_any(rate.value()));
    item.set("low", if_any(rate.interval().low)).set("high", if_any(rate.interval().high));
    if (!row.is_account) {
      item.set("mangle_tables", Value::list_of(row.figure->mangle_tables));
      item.set("reproducers", Value::list_of(row.paths));
    }
    (row.is_account ? accounts : counters).push(item);
  }
  Value out = Value::object();
  out.set("name", experiment.name).set("seed", std::to_string(experiment.seed));
  out.set("iterations", experiment.iterations).set("trials", findings.trials);
  out.set("updates", findings.updates).set("mangles", findings.mangles);
  fmt::print("{}", dump_json(out.set("counters", counters).set("accounts", accounts)));
}

void print_row(const Row& row, std::size_t width) {
  const experiment::Rate& rate = row.figure->rate;
  fmt::print("  {:<{}} {:>10} {:>10}", printable(row.figure->name), width, rate.hits(),
             rate.total());
  if (rate.total() > 0) {
    fmt::print(" {:8.3f}%  {:.3f}% to {:.3f}%", 100 * rate.value(), 100 * rate.interval().low,
               100 * rate.interval().high);
  }
  fmt::print("\n");
  for (const std::string& table : row.figure->mangle_tables) {
    fmt::print("    mangles  {}\n", printable(table));
  }
  for (const std::string& path : row.paths) {
    fmt::print("    saved    {}\n", printable(path));
  }
}

void print_table(const Experiment& experiment, const Findings& findings,
                 const std::vector<Row>& rows) {
  const bool scripted = experiment.technique == experiment::Technique::script;
  const std::string updates = counted(findings.updates, scripted ? "update" : "deletion") + ", ";
  fmt::print("{}: {}, {}{}, seed {}\n", printable(experiment.name),
             counted(experiment.iterations, "iteration"), findings.updates == 0 ? "" : updates,
             counted(findings.mangles, "mangle"), experiment.seed);
  std::size_t width = std::string_view("counter").size();
  for (const Row& row : rows) {
    width = std::max(width, printable(row.figure->name).size());
  }
  for (std::size_t index = 0; index < rows.size(); ++index) {
    if (index == 0 || rows[index].is_account != rows[index - 1].is_account) {
      fmt::print("\n  {:<{}} {:>10} {:>10} {:>9}  95% interval\n",
                 rows[index].is_account ? "account" : "counter", width, "count", "of", "rate");
    }
    print_row(rows[index], width);
  }
}

class RunExperiment final : public Command {
 public:
  Usage usage() override {
    return {"experiment",
            "Damage a structure at random, many times, and count what comes of it",
            "docs/examples/experiments/figure-3.json",
            {{"FILE", "The experiment", &path_, true},
             {"--json", "Print the result as JSON", &json_},
             {"--csv", "Print the result as CSV", &csv_},
             {"--seed", "In place of the file's", &seed_},
             {"--iterations", "In place of the file's", &iterations_},
             {"--out", "The folder for reproducers (default: cutpoint-out)", &out_}}};
  }

  ExitCode run() override {
    if (json_ && csv_) {
      throw InputError("choose one of --json and --csv");
    }
    const std::optional<std::uint64_t> seed = given(seed_);
    const std::optional<std::uint64_t> iterations = given(iterations_);
    if (iterations == 0U) {
      throw InputError("--iterations: at least 1 is needed");
    }
    Experiment experiment;
    const Findings findings = read_json_file(path_, [&](const Value& file) {
      experiment = experiment::read_experiment(file, stem_of(path_));
      experiment.seed = seed.value_or(experiment.seed);
      experiment.iterations = iterations.value_or(experiment.iterations);
      return run_experiment(experiment);
    });
    std::vector<Row> rows;
    for (const Figure& counter : findings.counters) {
      rows.push_back({&counter});
    }
    for (const Figure& account : findings.accounts) {
      rows.push_back({&account, true});
    }
    const std::optional<std::string> unsaved = save(rows);
    if (json_) {
      print_json(experiment, findings, rows);
    } else if (csv_) {
      print_csv(rows);
    } else {
      print_table(experiment, findings, rows);
    }
    if (unsaved) {
      throw InputError(*unsaved);
    }
    return ExitCode::expected;
  }

 private:
  static std::optional<std::uint64_t> given(const std::string& flag) {
    return flag.empty() ? std::nullopt : std::optional(parse_count(flag));
  }

  /// Returns what went wrong, so that a long run's counts are still printed.
  std::optional<std::string> save(std::vector<Row>& rows) const {
    try {
      for (Row& row : rows) {
        for (const Reproducer& reproducer : row.figure->reproducers) {
          row.paths.push_back(save_reproducer(reproducer, out_));
        }
      }
    } catch (const InputError& error) {
      return error.what();
    }
    return std::nullopt;
  }

  std::string path_;
  std::string seed_;
  std::string iterations_;
  std::string out_ = "cutpoint-out";
  bool json_ = false;
  bool csv_ = false;
};

[[maybe_unused]] const bool kRunExperimentRegistered = register_command<RunExperiment>();

}  // namespace
}  // namespace cutpoint::cli
