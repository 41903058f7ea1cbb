#include "cutpoint/search/order.hpp"

#include <bit>
#include <unordered_set>

#include "cutpoint/crash/crash_states.hpp"
#include "cutpoint/crash/write_notes.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/judge/scenario_edits.hpp"
#include "cutpoint/process/wire.hpp"
#include "cutpoint/search/order_refutation.hpp"
#include "cutpoint/search/probe.hpp"
#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint {

CUTPOINT_WIRE_MEMBERS(OrderStep, write, text)
CUTPOINT_WIRE_MEMBERS(OrderResult, outcome, steps, states, sampled, syncs_minimal)

namespace {

using Candidate = CrashStates::Candidate;

/// Whether the image would differ if `later` landed first.
bool must_follow(const Event& later, const Event& earlier) {
  if (later.changes_directory() || earlier.changes_directory()) {
    return (later.changes_directory() && earlier.changes_directory()) ||
           (earlier.kind == EventKind::create && earlier.segment == later.segment);
  }
  if (later.segment != earlier.segment) {
    return false;
  }
  if (later.kind == EventKind::resize && earlier.kind == EventKind::write) {
    return later.offset < earlier.offset + earlier.size;
  }
  return earlier.kind == EventKind::resize || (later.offset < earlier.offset + earlier.size &&
                                               earlier.offset < later.offset + later.size);
}

class OrderSearch {
 public:
  OrderSearch(const Case& the_case, std::uint64_t budget, Isolation isolation)
      : runner_(the_case.rig, isolation),
        script_(the_case.scenario.script),
        step_(the_case.scenario.crashes[0].moment.step),
        budget_(budget),
        can_watch_(isolation.after_lives > 0),
        faults_(faults_of(the_case.scenario)),
        execution_(&runner_.begin(script_.first(step_ + 1), true)) {
    faults_.max_pending = faults_.tear ? 12 : 16;
  }

  OrderResult run() {
    read_writes();
    // No order mends an update whose finished image recovery rejects.
    const bool ends_well = all_survive(after_earlier(writes_), {}, true);
    if (ends_well && all_survive(earlier_, {}, false) && !is_refuted() && extend()) {
      result_.outcome = OrderResult::Outcome::found;
      place_syncs();
    } else if (out_of_budget()) {
      result_.outcome = OrderResult::Outcome::out_of_budget;
    }
    return result_;
  }

 private:
  void read_writes() {
    go_to_start();
    CrashStates::list_pending(execution_->pending(), execution_->writes_before_call(), earlier_);
    execution_->pending().settle();
    const Phase& phase = execution_->phase_at({step_});
    notes_ = land_and_note(simulator(), runner_.stage().rig().target->traits().layout, phase.begin,
                           phase.end);
    for (std::size_t event = phase.begin; event < phase.end; ++event) {
      if (!simulator().trace()[event].is_sync()) {
        writes_.push_back({event, static_cast<std::int64_t>(writes_.size() + 1)});
      }
    }
    placed_.resize(writes_.size());
  }

  /// Where the sets of writes are too many to try, up to half the budget goes to a shorter proof.
  bool is_refuted() {
    if (!can_watch_ || writes_.size() < static_cast<std::size_t>(std::bit_width(budget_))) {
      return false;
    }
    std::vector<std::size_t> events;
    for (const Candidate& write : writes_) {
      if (width_of(write) > 1) {
        return false;  // that proof takes each write alone
      }
      events.push_back(write.event);
    }
    return refute_every_order(simulator(), events, [this] {
      return result_.states < budget_ / 2 ? std::optional(recovers()) : std::nullopt;
    });
  }

  bool recovers() {
    ++result_.states;
    Execution& next = runner_.after_crash(1, script_, false);
    next.undo();
    return !next.violation();
  }

  /// Depth first from the image on the device, trying the original order first. An image depends
  /// only on the set of writes in it, so a set that led nowhere is not tried again.
  bool extend() {
    if (order_.size() == writes_.size()) {
      return true;
    }
    for (std::size_t next = 0; next < writes_.size() && !out_of_budget(); ++next) {
      if (placed_[next] || (next > 0 && width_of(writes_[next - 1]) > 1) || !is_ready(next)) {
        continue;
      }
      const std::span<const Candidate> call(&writes_[next], width_of(writes_[next]));
      const auto first = placed_.begin() + static_cast<std::ptrdiff_t>(next);
      std::fill_n(first, call.size(), true);
      const Memory::Mark mark = simulator().memory().mark();
      if (!dead_ends_.contains(placed_) && survives(call, true)) {
        land_events(simulator(), call.front().event, call.back().event + 1);
        order_.insert(order_.end(), call.begin(), call.end());
        if (extend()) {
          return true;
        }
        order_.resize(order_.size() - call.size());
        simulator().memory().roll_back(mark);
        dead_ends_.insert(placed_);
      } else if (!faults_.tear) {  // a torn image depends on which write came last, too
        dead_ends_.insert(placed_);
      }
      std::fill_n(first, call.size(), false);
    }
    return false;
  }

  /// An append is one call, so nothing can come between its size and its data.
  std::size_t width_of(const Candidate& write) {
    return simulator().trace()[write.event].begins_append() ? 2 : 1;
  }

  bool is_ready(std::size_t index) {
    const Trace& trace = simulator().trace();
    for (std::size_t earlier = 0; earlier < index; ++earlier) {
      if (!placed_[earlier] &&
          (must_follow(trace[writes_[index].event], trace[writes_[earlier].event]) ||
           must_follow(trace[writes_[index + width_of(writes_[index]) - 1].event],
                       trace[writes_[earlier].event]))) {
        return false;
      }
    }
    return true;
  }

  /// Lets each group of unsynced writes grow until one more write would make it unsafe. Without the
  /// sync that ends it, the group would include that write, so no sync can be removed.
  void place_syncs() {
    const std::vector<Candidate> all = after_earlier(order_);
    const std::span<const Candidate> sequence(all);
    std::size_t group = 0;
    const auto sync_unless_safe = [&](std::size_t end, std::size_t next_group, bool returned) {
      if (group < next_group &&
          !all_survive(sequence.first(group), sequence.subspan(group, end - group), returned)) {
        result_.steps.push_back({std::nullopt, "sync"});
        group = next_group;
      }
    };
    for (std::size_t index = earlier_.size(); index < all.size(); ++index) {
      if (index == earlier_.size() || width_of(all[index - 1]) == 1) {
        sync_unless_safe(index + width_of(all[index]), index, false);
      }
      const WriteNote& note = notes_[static_cast<std::size_t>(all[index].number - 1)];
      result_.steps.push_back({all[index].number, note.place + ": " + note.change});
    }
    sync_unless_safe(all.size(), all.size(), true);
    result_.syncs_minimal = !out_of_budget();
  }

  /// Whether every image with `durable` and any part of `pending` recovers. Leaves `durable`
  /// landed.
  bool all_survive(std::span<const Candidate> durable, std::span<const Candidate> pending,
                   bool returned) {
    go_to_start();
    for (const Candidate& write : durable) {
      land(simulator(), write.event);
    }
    if (returned) {
      execution_->acknowledge();
    }
    return survives(pending, !returned);
  }

  bool survives(std::span<const Candidate> pending, bool last_lands) {
    CrashStates crash_states(simulator(), faults_);
    crash_states.prepare(pending, last_lands);
    Slice everything;
    const bool safe = crash_states.for_each(everything, [&] {
      return splits_an_append(pending, crash_states) || (!out_of_budget() && recovers());
    });
    result_.sampled = result_.sampled || (safe && !crash_states.is_complete());
    return safe;
  }

  /// Whether the image has a size without its data, where the case's faults allow no such thing.
  bool splits_an_append(std::span<const Candidate> pending, const CrashStates& states) {
    return !faults_.reorder && !faults_.tear &&
           std::ranges::any_of(pending, [&](const Candidate& write) {
             if (width_of(write) == 1) {
               return false;
             }
             const std::vector<Loss> losses = states.losses();
             return std::ranges::count(losses, Loss{write.number + 1}) >
                    std::ranges::count(losses, Loss{write.number});
           });
  }

  std::vector<Candidate> after_earlier(std::span<const Candidate> writes) const {
    std::vector<Candidate> all = earlier_;
    all.insert(all.end(), writes.begin(), writes.end());
    return all;
  }

  void go_to_start() {
    execution_->rewind();
    execution_->seek({step_});
  }

  bool out_of_budget() const { return result_.states >= budget_; }
  Simulator& simulator() { return runner_.simulator(); }

  Runner runner_;
  std::span<const Call> script_;
  std::uint32_t step_;
  std::uint64_t budget_;
  bool can_watch_;  ///< the subject runs in this process
  Faults faults_;
  Execution* execution_;
  std::vector<Candidate> earlier_;  ///< of earlier operations, and still pending
  std::vector<Candidate> writes_;
  std::vector<WriteNote> notes_;
  std::vector<Candidate> order_;
  std::vector<bool> placed_;
  std::unordered_set<std::vector<bool>> dead_ends_;
  OrderResult result_;
};

std::optional<OrderResult> search_in_child(const Case& the_case, std::uint64_t budget,
                                           Isolation isolation) {
  Child child(
      [&](const Child::Send& send) {
        send(wire::Writer()(OrderSearch(the_case, budget, isolation).run()).bytes());
      },
      the_case.rig.timeout, Child::Output::discard);
  const std::optional<Bytes> message = child.await_message();
  return message ? std::optional(wire::Reader(*message).next<OrderResult>()) : std::nullopt;
}

}  // namespace

OrderResult find_order(const Case& the_case, std::uint64_t budget) {
  const Scenario& scenario = the_case.scenario;
  if (scenario.crashes.empty()) {
    throw InputError("script: no operation has a crash, so there is no update to order");
  }
  if (!is_about_order(scenario)) {
    throw InputError(
        "`order` does not follow a kill, a failed call, or what `format` has left pending, and "
        "this case has one; `shrink` takes out those that do not matter");
  }
  if (const std::optional<Violation> violation = run(the_case.rig, {scenario.script})) {
    throw InputError("the script fails without any crash, which no order can mend: " +
                     violation->message);
  }
  run(the_case.rig, scenario);  // throws if the crash is out of place
  const Spec spec{
      .name = "", .rig = the_case.rig, .faults = faults_of(scenario), .script = scenario.script};
  std::optional<OrderResult> result;
  if (!probe(spec).needs_isolation) {
    result = search_in_child(the_case, budget, Isolation::never());
  }
  if (!result) {
    result = search_in_child(the_case, budget, Isolation::always());
  }
  if (!result) {
    throw InputError("the search died outside the subject; look at the model");
  }
  return *result;
}

}  // namespace cutpoint
