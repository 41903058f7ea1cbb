#include "cutpoint/search/order.hpp"

#include <gtest/gtest.h>

#include "cutpoint/judge/runner.hpp"
#include "support/harness.hpp"

namespace cutpoint {
namespace {

Case failing_case(const std::string& settings) {
  return reproducer_of(test::check_json(test::list_spec(settings))).the_case;
}

/// Whether the steps survive every subset of each group between syncs. It lands the writes itself,
/// and shares nothing with the order search but the judge.
bool survives_reordering(const Case& the_case, const std::vector<OrderStep>& steps) {
  Runner runner(the_case.rig, Isolation::never());
  Execution& execution = runner.begin(the_case.scenario.script, true);
  std::vector<std::size_t> events;
  for (std::size_t event = execution.phase_at({0}).begin; event < execution.phase_at({0}).end;
       ++event) {
    if (!runner.simulator().trace()[event].is_sync()) {
      events.push_back(event);
    }
  }
  std::vector<std::size_t> order;
  std::size_t synced = 0;
  for (std::size_t step = 0; step <= steps.size(); ++step) {
    for (std::uint32_t kept = 0; kept < 1U << (order.size() - synced); ++kept) {
      execution.rewind();
      execution.seek({0});
      for (std::size_t i = 0; i < order.size(); ++i) {
        if (i < synced || (kept >> (i - synced) & 1U) != 0) {
          land(runner.simulator(), order[i]);
        }
      }
      if (step == steps.size()) {
        execution.acknowledge();
      }
      if (runner.after_crash(1, the_case.scenario.script, false).violation()) {
        return false;
      }
    }
    if (step < steps.size() && steps[step].write) {
      order.push_back(events.at(*steps[step].write - 1));
    } else {
      synced = order.size();
    }
  }
  return order.size() == events.size();
}

TEST(Order, MendsTheNaiveListWithNoSyncToSpare) {
  const Case naive = failing_case(R"("write_order": "naive")");
  const OrderResult result = find_order(naive);
  ASSERT_EQ(result.outcome, OrderResult::Outcome::found);
  EXPECT_TRUE(survives_reordering(naive, result.steps));
  std::size_t syncs = 0;
  for (std::size_t i = 0; i < result.steps.size(); ++i) {
    if (!result.steps[i].write) {
      ++syncs;
      std::vector<OrderStep> without = result.steps;
      without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
      EXPECT_FALSE(survives_reordering(naive, without)) << "sync at " << i;
    }
  }
  EXPECT_GE(syncs, 2U);
}

TEST(Order, FindsNoneForTheModifiedList) {
  EXPECT_EQ(find_order(failing_case(R"("pointers": [1, -2])")).outcome,
            OrderResult::Outcome::none_exists);
}

TEST(Order, ABudgetThatRunsOutIsNotTakenForNone) {
  EXPECT_EQ(find_order(failing_case(R"("pointers": [1, -2])"), 10).outcome,
            OrderResult::Outcome::out_of_budget);
}

}  // namespace
}  // namespace cutpoint
