#include "cutpoint/judge/failed_call_sites.hpp"

#include <algorithm>

#include "cutpoint/judge/event_stacks.hpp"

namespace cutpoint {

CUTPOINT_WIRE_MEMBERS(FailedCallSite, call, events_before, stack, writes_before)

namespace {

/// In shared memory, since the subject's process may die of the failure.
struct SiteLog {
  std::size_t count = 0;
  std::size_t size = 0;
  std::array<std::uint8_t, std::size_t{1} << 16U> bytes{};
};

// The device takes a plain function.
SiteLog* site_log = nullptr;
Simulator* watched_simulator = nullptr;

/// Completes each site after the execution that had it, and ends the run with the last.
class SiteCollector final : public RunObserver {
 public:
  explicit SiteCollector(std::size_t count) : count_(count) {}

  void lived(Simulator& simulator, Execution& execution, const Crash* /*crash*/) override {
    const ExecutionLog& log = execution.log();
    wire::Reader in({site_log->bytes.data(), site_log->size});
    for (; site_log->count > 0; --site_log->count) {
      FailedCallSite& site = sites.emplace_back(in.next<FailedCallSite>());
      site.stack = resolve(site.stack);
      // An operation that failed may have no phase of its own.
      const std::size_t index = site.call.step - execution.plan().first_step;
      const std::size_t begin = index < log.steps.size() ? log.steps[index].begin
                                : log.steps.empty()      ? log.opening.end
                                                         : log.steps.back().end;
      const std::size_t end = std::min(site.events_before, simulator.trace().size());
      site.writes_before = execution.count_writes({std::min(begin, end), end});
    }
    site_log->size = 0;
    if (sites.size() >= count_) {
      throw SeenEnough();
    }
  }

  std::vector<FailedCallSite> sites;

 private:
  std::size_t count_;
};

}  // namespace

/// It has a name outside this file, by which `resolve` leaves it out of a stack.
void capture_failed_call(const FailedCall& call);
void capture_failed_call(const FailedCall& call) {
  const CallStack* given = watched_simulator->given_stack();
  wire::Writer out;
  out(FailedCallSite{call, watched_simulator->trace().size(),
                     given != nullptr ? *given : capture_stack()});
  if (const ByteView bytes = out.bytes(); bytes.size() <= site_log->bytes.size() - site_log->size) {
    std::copy(bytes.begin(), bytes.end(), site_log->bytes.data() + site_log->size);
    site_log->size += bytes.size();
    ++site_log->count;
  }
}

std::vector<FailedCallSite> find_failed_calls(Runner& runner, const Scenario& scenario) {
  if (scenario.failed_calls.empty()) {
    return {};
  }
  const Shared<SiteLog> shared;
  site_log = &*shared;
  watched_simulator = &runner.simulator();
  const std::unique_ptr<SiteLog, void (*)(SiteLog*)> unwatch(
      site_log, [](SiteLog*) { FailingCalls::watcher = nullptr; });
  FailingCalls::watcher = capture_failed_call;
  SiteCollector observer(scenario.failed_calls.size());
  watch_run(runner, scenario, observer);
  return std::move(observer.sites);
}

}  // namespace cutpoint
