#include "cutpoint/search/probe.hpp"

#include "cutpoint/process/wire.hpp"
#include "cutpoint/search/case_draw.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kTrialCases = 3;
constexpr std::size_t kDrawsInCase = 3;
constexpr std::uint32_t kMostCalls = 32;

struct Trial {
  std::vector<Scenario> scenarios;
  std::vector<std::uint64_t> digests;  ///< after each scenario, of all up to it
  bool fatal = false;
};

Trial run_trial(const Spec& spec, Isolation isolation) {
  Trial trial;
  Runner runner(spec.rig, isolation);
  runner.start_digest();
  Explorer explorer(runner, spec.faults);
  explorer.set_witness([&](const Scenario& scenario, const Violation* violation) {
    trial.scenarios.push_back(scenario);
    trial.digests.push_back(runner.digest());
    trial.fatal = violation != nullptr && violation->fatal;
  });
  Random random(0);
  for (std::size_t i = 0; i < (spec.script ? 1 : kTrialCases) && !trial.fatal; ++i) {
    explore(spec, draw_case(std::min(spec.search.max_ops, kMostCalls), kDrawsInCase, random),
            explorer);
  }
  return trial;
}

void probe_here(const Spec& spec, const Child::Send& send) {
  const auto answer = [&](bool needs_isolation, const std::optional<Failure>& failure) {
    send(wire::Writer()(needs_isolation, failure).bytes());
  };
  const Trial first = run_trial(spec, Isolation::always());
  if (first.fatal) {
    // If it dies here as well, the search will meet that death, and this answer stands. If it
    // executions, it was kept alive by something that a fresh process lacks.
    answer(false, std::nullopt);
    run_trial(spec, Isolation::never());
    return answer(true, std::nullopt);
  }
  const Trial second = run_trial(spec, Isolation::always());
  const auto differ = std::mismatch(first.digests.begin(), first.digests.end(),
                                    second.digests.begin(), second.digests.end());
  if (differ.first != first.digests.end()) {
    const auto index = static_cast<std::size_t>(differ.first - first.digests.begin());
    return answer(true, Failure{first.scenarios[index], nondeterminism()});
  }
  // Twice, so that the second meets whatever the first left behind.
  answer(spec.rig.target->traits().global_state ||
             run_trial(spec, Isolation::never()).digests != first.digests ||
             run_trial(spec, Isolation::never()).digests != first.digests,
         std::nullopt);
}

}  // namespace

void check_can_be_isolated(const Spec& spec) {
  if (spec.faults.crashes > 1 && spec.rig.target->needs_one_process()) {
    throw InputError(
        "faults.crashes: the subject keeps state outside itself and its model has "
        "`after_recovery`, so it takes one crash");
  }
}

Probe probe(const Spec& spec) {
  if (spec.rig.target->traits().runs_programs) {
    return {};  // its state is in other processes, and each trial is slow
  }
  Child child([&](const Child::Send& send) { probe_here(spec, send); }, spec.rig.timeout,
              Child::Output::discard);
  Probe found{true};  // if it dies without an answer
  while (const std::optional<Bytes> message = child.await_message()) {
    wire::Reader in(*message);
    found.needs_isolation = in.next<bool>() || spec.rig.target->traits().global_state;
    if (const auto failure = in.next<std::optional<Failure>>()) {
      found.nondeterministic = failure->scenario;
    }
  }
  return found;
}

}  // namespace cutpoint
