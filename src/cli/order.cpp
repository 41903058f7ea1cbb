#include "cutpoint/search/order.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"

namespace cutpoint::cli {
namespace {

using Outcome = OrderResult::Outcome;

constexpr std::string_view word_for(Outcome outcome) {
  switch (outcome) {
    case Outcome::found:
      return "found";
    case Outcome::none_exists:
      return "none-exists";
    case Outcome::out_of_budget:
      return "out-of-budget";
  }
  return {};
}

void print_json(const OrderResult& result) {
  Value order = Value::list();
  for (const OrderStep& step : result.steps) {
    order.push(step.write ? fmt::format("write {}: {}", *step.write, step.text) : step.text);
  }
  fmt::print("{}", dump_json(Value::object()
                                 .set("order", result.outcome == Outcome::found ? order : Value())
                                 .set("outcome", word_for(result.outcome))
                                 .set("states", result.states)
                                 .set("sampled", result.sampled)
                                 .set("syncs_minimal", result.syncs_minimal)));
}

void print_text(const OrderResult& result, const std::string& update) {
  const std::string tried = counted(result.states, "state");
  if (result.outcome == Outcome::none_exists) {
    fmt::print("No order of the writes of `{}` survives every cut ({} tried).\n", update, tried);
    return;
  }
  if (result.outcome == Outcome::out_of_budget) {
    fmt::print("The budget ran out after {}, with no order found for `{}`. Raise --budget.\n",
               tried, update);
    return;
  }
  fmt::print("In this order, `{}` survives every cut ({} tried). Writes keep their old numbers.\n",
             update, tried);
  for (const OrderStep& step : result.steps) {
    fmt::print("  {:>3}  {}\n", step.write ? std::to_string(*step.write) : "", step.text);
  }
  if (result.sampled) {
    fmt::print(
        "Some writes between two syncs had too many subsets to try them all: a sample was.\n");
  }
  if (!result.syncs_minimal) {
    fmt::print("The budget ran out before every sync was shown to be needed.\n");
  }
}

class OrderCommand final : public Command {
 public:
  Usage usage() override {
    return {"order",
            "Search for an order of a reproducer's writes that survives every cut",
            "cutpoint-out/naive-list.json",
            {{"FILE", "A reproducer with a crash", &path_, true},
             {"--budget", "The most crash states to try (1000000)", &budget_},
             {"--json", "Print the order as JSON", &json_}}};
  }

  ExitCode run() override {
    return read_json_file(path_, [&](const Value& file) {
      const Case the_case = read_reproducer(file, "").the_case;
      const OrderResult result = find_order(the_case, budget_);
      const Scenario& scenario = the_case.scenario;
      if (json_) {
        print_json(result);
      } else {
        print_text(result, describe(the_case.rig.target->vocabulary(),
                                    scenario.script[scenario.crashes[0].moment.step]));
      }
      return result.outcome == Outcome::out_of_budget ? ExitCode::incomplete : ExitCode::expected;
    });
  }

 private:
  std::string path_;
  std::uint64_t budget_ = kDefaultOrderBudget;
  bool json_ = false;
};

[[maybe_unused]] const bool kOrderRegistered = register_command<OrderCommand>();

}  // namespace
}  // namespace cutpoint::cli
