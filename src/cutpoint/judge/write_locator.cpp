#include "cutpoint/judge/write_locator.hpp"

#include "cutpoint/judge/event_stacks.hpp"

namespace cutpoint {
namespace {

class WriteLocator final : public RunObserver {
 public:
  WriteLocator(std::size_t crash, std::int64_t write) : crashes_before_(crash), write_(write) {}

  void lived(Simulator& simulator, Execution& execution, const Crash* crash) override {
    if (crash == nullptr && crashes_before_ == 0 && !execution.log().steps.empty()) {
      look_in(simulator.trace(), execution.log().steps.back());
    } else if (crash != nullptr && crashes_before_ == 0 && write_ > 0) {
      look_in(simulator.trace(), execution.phase_at(crash->moment));
    }
  }

  void crashed(Simulator& simulator, Execution& execution, const Crash& /*crash*/) override {
    if (crashes_before_-- > 0) {
      return;
    }
    for (const PendingWrites::Write& write : execution.pending().writes()) {
      if (execution.number_of(write) == write_) {
        note(simulator.trace(), write.event);
      }
    }
    throw SeenEnough();
  }

  LocatedWrite found;

 private:
  [[noreturn]] void look_in(const Trace& trace, const Phase& phase) {
    CallWrites& call = found.call;
    for (std::size_t index = phase.begin; index < phase.end; ++index) {
      if (trace[index].is_sync()) {
        call.followed_by_sync.insert(call.count);
      } else if (++call.count <= write_) {
        note(trace, index);
      }
      if (trace[index].begins_append()) {
        call.cuts_in_appends.insert(call.count);
      }
    }
    throw SeenEnough();
  }

  void note(const Trace& trace, std::size_t index) {
    found.event = index;
    found.stack = trace.stack_of(index) != nullptr ? *trace.stack_of(index) : CallStack();
  }

  std::size_t crashes_before_;
  std::int64_t write_;
};

}  // namespace

LocatedWrite locate_write(Runner& runner, const Scenario& scenario, std::size_t crash,
                          std::int64_t write) {
  WriteLocator locator(crash, write);
  watch_run(runner, scenario, locator);
  return std::move(locator.found);
}

}  // namespace cutpoint
