#include "cutpoint/judge/event_stacks.hpp"

namespace cutpoint {
namespace {

// The device takes a plain function.
const Trace* watched_trace = nullptr;
const std::set<std::size_t>* watched_events = nullptr;

class StackCollector final : public RunObserver {
 public:
  void lived(Simulator& simulator, Execution& /*execution*/, const Crash* /*crash*/) override {
    const Trace& trace = simulator.trace();
    for (const std::size_t event : *watched_events) {
      if (const CallStack* stack = trace.stack_of(event); stack != nullptr && !stack->empty()) {
        stacks.try_emplace(event, *stack);
      }
    }
    if (trace.size() > *watched_events->rbegin()) {
      throw SeenEnough();
    }
  }

  std::map<std::size_t, CallStack> stacks;
};

}  // namespace

void watch_run(Runner& runner, const Scenario& scenario, RunObserver& observer) {
  try {
    runner.run(scenario, &observer);
  } catch (const SeenEnough&) {
    // What follows is of no interest, and may hang.
  } catch (const InvalidScenario&) {
    // Its runs differ, so the rest stays unknown.
  }
}

/// It has a name outside this file, by which `resolve` leaves it out of a stack.
CallStack capture_watched_event();
CallStack capture_watched_event() {
  return watched_events->contains(watched_trace->size() - 1) ? capture_stack() : CallStack();
}

std::map<std::size_t, CallStack> stacks_of_events(Runner& runner, const Scenario& scenario,
                                                  const std::set<std::size_t>& events) {
  if (events.empty()) {
    return {};
  }
  watched_trace = &runner.simulator().trace();
  watched_events = &events;
  runner.simulator().capture_stacks(capture_watched_event);
  StackCollector collector;
  watch_run(runner, scenario, collector);
  runner.simulator().capture_stacks(nullptr);
  for (auto& entry : collector.stacks) {
    entry.second = resolve(entry.second);
  }
  return std::move(collector.stacks);
}

}  // namespace cutpoint
