#include <fmt/core.h>

#include <charconv>

#include "cli/command.hpp"
#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "papers/subjects/list/specimen.hpp"
#include "papers/theory/nearest_instance.hpp"
#include "papers/theory/theorems.hpp"

namespace cutpoint::cli {
namespace {

using theory::WriteUnit;

/// The longest list whose nearest other instance is searched for.
constexpr int kLongestInstance = 8;

int parse_distance(std::string_view text) {
  const std::string_view digits =
      text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
  int distance = 0;
  const char* end = digits.data() + digits.size();
  const std::from_chars_result read = std::from_chars(digits.data(), end, distance);
  if (read.ec == std::errc::result_out_of_range) {
    throw InputError(fmt::format("--pointers: the distance {} is past the limit of {} either way",
                                 printable(text), theory::kMaxDistance));
  }
  if (read.ec != std::errc{} || read.ptr != end) {
    throw InputError(fmt::format(
        "--pointers: \"{}\" is not a whole number; write distances as in 1,-2", printable(text)));
  }
  return distance;
}

theory::PointerVector parse_pointers(std::string_view text) {
  // After a bare "--pointers=" the argument parser takes the next flag for the value.
  text = text.starts_with("--") ? "" : trimmed(text, " ()[]");
  theory::PointerVector pointers;
  for (std::size_t start = 0; !text.empty() && start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    pointers.push_back(parse_distance(trimmed(text.substr(start, end - start), " ")));
    start = end + 1;
  }
  if (const auto objection = theory::objection_to(pointers)) {
    throw InputError("--pointers: " + *objection);
  }
  return pointers;
}

/// What the theorem and the search each say of one kind of storage.
struct Answer {
  theory::Condition condition;
  bool safe = false;
  bool write_once = false;
  std::vector<theory::Write> writes;  ///< a safe order, or else the one that comes nearest
};

Answer main_storage_answer(const theory::UpdateShape& shape) {
  const theory::WriteOrder order = theory::search_order(shape, WriteUnit::field);
  return {theory::main_storage_condition(shape), order.safe, false,
          theory::writes_of(shape, order, WriteUnit::field)};
}

Answer external_storage_answer(const theory::UpdateShape& shape) {
  const theory::WriteOrder once = theory::search_order(shape, WriteUnit::whole_node);
  const theory::WriteOrder order =
      once.safe ? once : theory::search_order(shape, WriteUnit::part_of_node);
  return {theory::external_storage_condition(shape), order.safe, once.safe,
          theory::writes_of(shape, order, WriteUnit::part_of_node)};
}

/// Such as "N-1 pointer +1, pointer +2".
std::string describe(const list::MeasuredUpdate& update, const theory::Write& write) {
  std::string text;
  for (const std::size_t change : write) {
    const std::string& name = update.names[change];
    text += text.empty() ? name : "," + name.substr(name.find(' '));
  }
  return text;
}

Value to_value(const list::MeasuredUpdate& update, const Answer& answer) {
  Value order = Value::list();
  for (const theory::Write& write : answer.writes) {
    order.push(describe(update, write));
  }
  return Value::object()
      .set("theorem", answer.condition.holds())
      .set("order", answer.safe ? order : Value());
}

void print_answer(std::string_view storage, const list::MeasuredUpdate& update,
                  const Answer& answer) {
  const theory::Condition& condition = answer.condition;
  fmt::print("\n{}\n  theorem  recovery {} be guaranteed\n", storage,
             condition.holds() ? "can" : "cannot");
  fmt::print("    (a) {}  {}\n", condition.case_a.holds() ? "holds" : "fails",
             condition.case_a.describe());
  fmt::print("    (b) {}  {}, {}\n", condition.meets_case_b() ? "holds" : "fails",
             condition.case_b.front().describe(), condition.case_b.back().describe());
  fmt::print("  search   {}\n",
             answer.safe ? "a safe order:" : "no safe order; the one that comes nearest begins:");
  theory::UpdateProgress progress;
  int number = 0;
  for (const theory::Write& write : answer.writes) {
    fmt::print("    {:>3}  {}\n", ++number, describe(update, write));
    for (const std::size_t change : write) {
      progress.add(update.shape.changes[change].kind);
    }
    if (!progress.is_safe(update.shape)) {
      fmt::print("    a crash here is {} from the list before and {} from the list after\n",
                 counted(static_cast<std::uint64_t>(progress.from_before()), "change"),
                 progress.from_after(update.shape));
      return;
    }
  }
}

std::string_view how_to_reach(const theory::Neighbour& neighbour) {
  const auto length = static_cast<int>(neighbour.nodes.size());
  if (length != neighbour.length) {
    return length < neighbour.length ? "shorten the list" : "lengthen the list";
  }
  return std::count(neighbour.nodes.begin(), neighbour.nodes.end(), theory::kBlankNode) > 0
             ? "put a free node in a node's place"
             : "reorder the list";
}

class Analyze final : public Command {
 public:
  Usage usage() override {
    return {
        "analyze",
        "Give a list's robustness, what the crash theorems say of it, and its safe write orders",
        "--pointers=1,2,-1,-2",
        {{"--pointers", "The distance of each pointer, such as 1,-2", &pointers_, true},
         {"--json", "Print the answer as JSON", &json_}}};
  }

  ExitCode run() override {
    const theory::PointerVector pointers = parse_pointers(pointers_);
    update_ = list::measure_typical_insertion(pointers);
    figures_ = theory::figures_of(update_.shape);
    nearest_ = theory::nearest_instances(pointers, kLongestInstance);
    main_ = main_storage_answer(update_.shape);
    external_ = external_storage_answer(update_.shape);
    if (json_) {
      print_json();
    } else {
      print_text(pointers);
    }
    return main_.safe == main_.condition.holds() && external_.safe == external_.condition.holds()
               ? ExitCode::expected
               : ExitCode::unexpected;
  }

 private:
  void print_json() const {
    const Value answer =
        Value::object()
            .set("r", update_.shape.r)
            .set("detectability", nearest_.changes - 1)
            .set("c1", figures_.c1)
            .set("c2", figures_.c2)
            .set("p", figures_.p)
            .set("m_M", figures_.changes_in_m)
            .set("p_M", figures_.pointers_outside_m)
            .set("main", to_value(update_, main_))
            .set("external", to_value(update_, external_).set("write_once", external_.write_once));
    fmt::print("{}", dump_json(answer));
  }

  void print_text(const theory::PointerVector& pointers) const {
    fmt::print("List {}\n", theory::describe(pointers));
    fmt::print("  corrects  r = {}\n", update_.shape.r);
    fmt::print("  detects   {} ({} changes can {})\n", nearest_.changes - 1, nearest_.changes,
               how_to_reach(nearest_));
    fmt::print("  inserting node N: c1 = {}, c2 = {}, p = {}, m_M = {}, p_M = {}\n", figures_.c1,
               figures_.c2, figures_.p, figures_.changes_in_m, figures_.pointers_outside_m);
    print_answer("Main storage", update_, main_);
    print_answer("External storage", update_, external_);
    if (external_.safe) {
      fmt::print("    {}\n", external_.write_once ? "it writes each node once"
                                                  : "no safe order writes each node once");
    }
  }

  std::string pointers_;
  bool json_ = false;
  list::MeasuredUpdate update_;
  theory::Figures figures_;
  theory::Neighbour nearest_;
  Answer main_;
  Answer external_;
};

[[maybe_unused]] const bool kAnalyzeRegistered = register_command<Analyze>();

}  // namespace
}  // namespace cutpoint::cli
