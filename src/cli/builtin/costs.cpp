#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <numeric>
#include <optional>

#include "cli/command.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "papers/subjects/file_system/workload.hpp"
#include "papers/theory/overhead_figure.hpp"

namespace cutpoint::cli {
namespace {

constexpr std::size_t kLongestChain = 8;

/// The whole of `text` as a number from `min` to `max`.
template <class Number>
Number parse(std::string_view flag, std::string_view text, Number min, Number max) {
  Number number{};
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  if (result.ec != std::errc{} || result.ptr != text.data() + text.size() ||
      !(number >= min && number <= max)) {
    throw InputError(fmt::format("{}: expected a {}number from {} to {}, not {}", flag,
                                 std::is_integral_v<Number> ? "whole " : "", min, max,
                                 show(std::string(text))));
  }
  return number;
}

/// A flag whose default or limits follow from other flags.
struct Flag {
  const char* name;
  std::string text{};

  Option option(const char* help) { return {name, help, &text}; }

  std::uint64_t count(std::uint64_t fallback, std::uint64_t max) const {
    return parse<std::uint64_t>(name, text.empty() ? std::to_string(fallback) : text, 1, max);
  }
  double share(double fallback) const {
    return text.empty() ? fallback : parse(name, text, 0.0, 1.0);
  }
};

std::vector<double> parse_chains(const Flag& flag) {
  std::vector<double> chains;
  for (std::size_t start = 0; start <= flag.text.size();) {
    const std::size_t end = std::min(flag.text.find(',', start), flag.text.size());
    chains.push_back(parse(flag.name, flag.text.substr(start, end - start), 0.0, 1.0));
    start = end + 1;
  }
  if (chains.size() > kLongestChain ||
      std::abs(std::accumulate(chains.begin(), chains.end(), 0.0) - 1) > 1e-6) {
    throw InputError(
        fmt::format("{}: expected up to {} chances that add up to 1", flag.name, kLongestChain));
  }
  return chains;
}

struct CostRow {
  const char* key;
  const char* label;
  double value;
};

std::vector<CostRow> evaluate(const costs::Parameters& p) {
  return {{"c1", "model 1, a displaced segment was altered", c1(p)},
          {"c2", "model 2, a displaced index table was altered", c2(p)},
          {"c3", "model 2, a displaced segment was altered", c3(p)},
          {"directory", "model 1, directory transfers per reference", model1_directory(p)},
          {"eq1", "model 1, IM: segment transfers per reference", model1_segments(p)},
          {"eq2", "model 1, II: index table transfers per reference", model1_tables(p)},
          {"eq3", "model 1, II: map transfers per reference", bit_map(p)},
          {"eq4", "model 2, IM: segment transfers per reference", model2_segments(p)},
          {"eq5", "model 2, II: index table transfers per reference", model2_tables(p)},
          {"eq6", "model 2, II: map transfers per reference", bit_map(p)},
          {"eq7", "IM: transfers in a restart", restart_integrated(p)},
          {"eq8", "II: transfers in a restart", restart_indexed(p)},
          {"update_im", "IM: transfers in a global update, 3S/s", update_integrated(p)},
          {"update_ii", "II: transfers in a global update, 3K/k", update_indexed(p)}};
}

using Counts = std::vector<std::pair<const char*, file_system::Comparison>>;

Value describe(const costs::Parameters& p) {
  return Value::object()
      .set("c", p.change)
      .set("c*", p.segment_change)
      .set("p", Value::list_of(p.chains))
      .set("s", p.segment_slots)
      .set("S", p.segments)
      .set("k", p.table_slots)
      .set("K", p.tables)
      .set("a", p.active_files)
      .set("m", p.resident_map)
      .set("f", p.page_entries)
      .set("F", p.files);
}

void print_json(const costs::Parameters& p, const Counts& counts) {
  Value formulas = Value::object();
  for (const CostRow& row : evaluate(p)) {
    formulas.set(row.key, row.value);
  }
  Value counted = Value::object();
  for (const auto& [key, count] : counts) {
    counted.set(key, Value::object().set("counted", count.counted).set("formula", count.formula));
  }
  fmt::print("{}", dump_json(Value::object()
                                 .set("parameters", describe(p))
                                 .set("formulas", formulas)
                                 .set("counted", counted)));
}

void print_text(const costs::Parameters& p, const Counts& counts, std::uint64_t references) {
  const Value parameters = describe(p);
  for (std::size_t index = 0; index < parameters.keys().size(); ++index) {
    fmt::print("{}{}={}", index == 0 ? "" : "  ", parameters.keys()[index],
               to_text(parameters.items()[index]));
  }
  fmt::print("\n\n");
  for (const CostRow& row : evaluate(p)) {
    fmt::print("{:<10}{:>11.4f}  {}\n", row.key, row.value, row.label);
  }
  if (!counts.empty()) {
    fmt::print(
        "\nTransfers per reference in the running file system, over {}:\n{:<10}{:>11}{:>11}\n",
        counted(references, "reference"), "", "formula", "counted");
  }
  for (const auto& [key, count] : counts) {
    fmt::print("{:<10}{:>11.4f}{:>11.4f}{}\n", key, count.formula, count.counted,
               count.formula > 0
                   ? fmt::format("  {:+.1f}%", 100 * (count.counted / count.formula - 1))
                   : "");
  }
}

class Costs final : public Command {
 public:
  Usage usage() override {
    return {"costs",
            "Prints Smith and Holden's file-system costs, beside transfers that it counts",
            "--configuration B --change 0.5 --svg figure-1.svg",
            {{"--configuration", "A (default) or B of the paper's Table 1; it gives s, S, a and m",
              &configuration_},
             change_.option("c: the chance that a reference changes storage; 0.3"),
             segment_change_.option("c*: the chance that a reference alters a segment; c"),
             chains_.option("p1,p2,...: the chances that a reference spans 1, 2, ... segments; 1"),
             segment_slots_.option("s: resident segments of the integrated map"),
             segments_.option("S: segments of the integrated map"),
             table_slots_.option("k: resident index tables; 16"),
             tables_.option("K: index tables in all; F"),
             active_files_.option("a: active files"),
             resident_map_.option("m: the resident share of the bit map"),
             page_entries_.option("f: entries in a directory page; 32"),
             files_.option("F: files in all; 2000"),
             {"--references", "References to count transfers over; 200000, and 0 counts none",
              &references_},
             {"--seed", "Seed of those references", &seed_},
             {"--svg", "Draws the four plots of the paper's Figure 1 into this file", &svg_},
             {"--json", "Prints JSON", &json_}}};
  }

  ExitCode run() override {
    const costs::Parameters p = parameters();
    const auto references = parse<std::uint64_t>("--references", references_, 0, 100'000'000);
    if (!svg_.empty()) {
      write_file_atomically(svg_, draw_overhead_figure());
    }
    Counts counts;
    if (references > 0) {
      const auto counted = file_system::count_transfers(p, references, seed_);
      counts = {{"eq4", counted.segments}, {"eq5", counted.tables}, {"eq6", counted.bit_map}};
    }
    if (json_) {
      print_json(p, counts);
    } else {
      print_text(p, counts, references);
    }
    return ExitCode::expected;
  }

 private:
  const costs::Machine& machine() const {
    if (configuration_ == "A" || configuration_ == "a") {
      return costs::kMachineA;
    }
    if (configuration_ == "B" || configuration_ == "b") {
      return costs::kMachineB;
    }
    throw InputError("--configuration: expected A or B, not " + show(configuration_));
  }

  costs::Parameters parameters() const {
    constexpr std::uint64_t kMostFiles = 1'000'000'000;
    const costs::Machine& base = machine();
    costs::Parameters p;
    p.change = change_.share(0.3);
    p.segment_change = segment_change_.share(p.change);
    p.chains = parse_chains(chains_);
    p.segments = segments_.count(base.segments, 4096);
    p.segment_slots = segment_slots_.count(std::min(base.segment_slots, p.segments), p.segments);
    p.active_files = active_files_.count(base.active_files, 4096);
    p.table_slots = table_slots_.count(std::min<std::uint64_t>(16, p.active_files), p.active_files);
    p.resident_map = resident_map_.share(base.resident_map(p.table_slots));
    if (p.resident_map < 0) {
      throw InputError(fmt::format("{}: {} tables do not fit in configuration {}; give {} as well",
                                   table_slots_.name, p.table_slots, configuration_,
                                   resident_map_.name));
    }
    p.files = files_.count(2000, kMostFiles);
    p.tables = tables_.count(p.files, kMostFiles);
    p.page_entries = page_entries_.count(32, kMostFiles);
    return p;
  }

  std::string configuration_ = "A";
  Flag change_{"--change"};
  Flag segment_change_{"--segment-change"};
  Flag chains_{"--chains", "1"};
  Flag segment_slots_{"--segment-slots"};
  Flag segments_{"--segments"};
  Flag table_slots_{"--table-slots"};
  Flag tables_{"--tables"};
  Flag active_files_{"--active-files"};
  Flag resident_map_{"--resident-map"};
  Flag page_entries_{"--page-entries"};
  Flag files_{"--files"};
  std::string references_ = "200000";
  std::uint64_t seed_ = 0;
  std::string svg_;
  bool json_ = false;
};

[[maybe_unused]] const bool kCostsRegistered = register_command<Costs>();

}  // namespace
}  // namespace cutpoint::cli
