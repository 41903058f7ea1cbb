#include "cutpoint/judge/idle_faults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace cutpoint {
namespace {

/// Such as "write 3" or "writes 3, 4".
std::string list_writes(const std::set<std::int64_t>& writes) {
  constexpr std::size_t kMostListed = 8;
  std::string text = writes.size() == 1 ? "write" : "writes";
  std::size_t listed = 0;
  for (const std::int64_t write : writes) {
    if (listed++ == kMostListed) {
      return text + ", ...";
    }
    text += fmt::format("{} {}", listed > 1 ? "," : "", write);
  }
  return text;
}

}  // namespace

void IdleFaultFinder::lived(Simulator& simulator, Execution& execution, const Crash* /*crash*/) {
  const ExecutionLog& log = execution.log();
  for (const FailedCall& call : scenario_->failed_calls) {
    const bool was_run = call.step >= execution.plan().first_step &&
                         call.step - execution.plan().first_step < log.steps.size();
    if (was_run && !execution.violation() &&
        std::count(log.possible_failures.begin(), log.possible_failures.end(), call) == 0) {
      notes_.push_back(fmt::format(
          "script[{}]: the failure of call {} strikes nothing: no such call can fail with {}",
          call.step, call.call, name_of(call.error)));
    }
  }
  if (execution.plan().opening != Startup::format || execution.violation()) {
    return;
  }
  for (const FieldDamage& change : scenario_->damage) {
    if (change.after_steps >= scenario_->script.size() &&
        simulator.peek(change.offset) == change.value) {
      notes_.push_back(fmt::format("the damage at {} strikes nothing: that word is already {}",
                                   change.offset, change.value));
    }
  }
}

void IdleFaultFinder::crashed(Simulator& simulator, Execution& execution, const Crash& crash) {
  std::map<std::int64_t, std::uint32_t> pieces;
  for (const PendingWrites::Write& write : execution.pending().writes()) {
    pieces[execution.number_of(write)] =
        count_pieces(simulator.geometry(), simulator.trace()[write.event]);
  }
  const std::int64_t last = execution.count_writes(execution.phase_at(crash.moment));
  std::map<std::string_view, std::set<std::int64_t>> idle;  // by reason
  for (const Loss& loss : crash.losses) {
    if (const auto found = pieces.find(loss.write); found == pieces.end()) {
      idle[loss.write > last ? "the call makes no such write" : "it is not pending at the crash"]
          .insert(loss.write);
    } else if (loss.piece != kWholeWrite && loss.piece >= found->second) {
      idle["it has no such piece"].insert(loss.write);
    }
  }
  for (const auto& entry : idle) {
    notes_.push_back(fmt::format("script[{}]: the loss of {} strikes nothing: {}",
                                 crash.moment.step, list_writes(entry.second), entry.first));
  }
}

}  // namespace cutpoint
