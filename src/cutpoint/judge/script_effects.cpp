#include "cutpoint/judge/script_effects.hpp"

namespace cutpoint {
namespace {

bool reclaims_room(const Event& event) {
  return event.kind == EventKind::erase || event.kind == EventKind::remove ||
         (event.kind == EventKind::rename && event.replaces) ||
         (event.kind == EventKind::resize && event.offset < event.base);
}

}  // namespace

ScriptEffects effects_in(const Execution& execution, const Trace& trace, std::uint32_t first_step) {
  const ExecutionLog& log = execution.log();
  ScriptEffects effects{.fails = log.violation.has_value(), .work = log.work};
  for (std::uint32_t step = first_step; !effects.fails && step < log.steps.size(); ++step) {
    const Phase& phase = log.steps[step];
    if (phase.refused && !effects.first_refusal) {
      effects.first_refusal = step;
    }
    for (std::size_t event = phase.begin; event < phase.end; ++event) {
      effects.reclaims += reclaims_room(trace[event]) ? 1U : 0U;
      effects.bytes_written += trace.data(trace[event]).size();
    }
  }
  return effects;
}

}  // namespace cutpoint
