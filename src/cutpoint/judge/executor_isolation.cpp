#include "cutpoint/crash/pending_writes.hpp"
#include "cutpoint/judge/executor.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {
namespace {

// In units of ExecutionLog::work, so that budgets allow for the time that these take.
constexpr std::uint64_t kWorkOfFork = 400'000;
constexpr std::uint64_t kWorkOfMillisecond = 100'000;

/// All but `start`, a model, which the parent makes again.
template <class Wire>
void carry(Wire& wire, ExecutionLog& log) {
  auto& [violation, opening, steps, matched, changes, work, sites, start, possible_failures,
         failed_calls, wrote_while_read] = log;
  wire(violation, opening, steps, matched, changes, work, sites, possible_failures, failed_calls,
       wrote_while_read);
}

}  // namespace

/// The child runs the execution and sends back its trace, from which this process rebuilds
/// the image. This process runs no code of the subject, but for the one case below, so each child
/// starts with untouched globals.
[[gnu::noinline]] void Executor::live_isolated(const ExecutionPlan& plan, ExecutionLog& log) {
  Trace& trace = simulator_.trace();
  const std::size_t first_event = trace.size();
  Child child(
      [&](const Child::Send& send) {
        heartbeat_ = &heartbeat();
        cutpoint::take_reached();
        static_data_.switch_off();
        simulator_.reads().clear();
        ExecutionPlan traced = plan;
        traced.traced = true;
        live_here(traced, log);
        wire::Writer out;
        carry(out, log);
        out(cutpoint::take_reached(),
            log.matched == RunningSubject::kAccepted ? subject_->pack_accepted() : Bytes(),
            simulator_.reads(), trace.size());
        for (std::size_t index = first_event; index < trace.size(); ++index) {
          const CallStack* stack = trace.stack_of(index);
          out(trace[index], trace.data(trace[index]), stack != nullptr ? *stack : CallStack());
        }
        send(out.bytes());
      },
      config_->timeout, Child::Output::capture);

  const std::optional<Bytes> message = child.await_message();
  if (!message) {
    log.steps.clear();
    log.opening = {first_event, first_event};
    if (simulator_.notes_reads()) {
      simulator_.reads().push_back({DeviceRead::Kind::everything});
    }
    log.violation = explain_death(*child.ending());
    add_place(*log.violation, plan, child.last_pulse());
    log.work = child.ending()->kind == Ending::Kind::hung
                   ? static_cast<std::uint64_t>(config_->timeout.count()) * kWorkOfMillisecond
                   : kWorkOfFork;
    return;
  }
  wire::Reader in(*message);
  carry(in, log);
  log.work += kWorkOfFork;
  const auto reached = in.next<ReachCounts>();
  const auto accepted = in.next<Bytes>();
  const auto reads = in.next<ReadLog>();
  if (!log.violation && plan.opening == Startup::recover && config_->target->needs_one_process() &&
      log.matched == RunningSubject::kAccepted && plan.may_be_followed()) {
    // The state that the model accepted cannot cross between processes. The execution has just
    // proved harmless, so it is lived again here. Searches refuse this for a subject with global
    // state.
    live_here(plan, log);
    return;
  }
  add_counts(reached_elsewhere_, reached);
  simulator_.reads().insert(simulator_.reads().end(), reads.begin(), reads.end());
  for (const auto end = in.next<std::size_t>(); trace.size() < end;) {
    const auto event = in.next<Event>();
    trace.append(event, in.next<ByteView>());
    if (auto stack = in.next<CallStack>(); !stack.empty()) {
      trace.set_last_stack(std::make_shared<const CallStack>(std::move(stack)));
    }
    land(simulator_, trace.size() - 1);
  }
  if (!log.violation && plan.opening == Startup::recover &&
      log.matched != RunningSubject::kAccepted) {
    log.start->resume_from(*plan.allowed, log.matched);
  } else if (!log.violation && plan.opening == Startup::recover) {
    log.start->resume_at_packed(accepted);
  }
}

}  // namespace cutpoint
