#include <fmt/core.h>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/campaign/fuzz_target.hpp"
#include "cutpoint/campaign/inputs.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/judge/cause_finder.hpp"
#include "cutpoint/process/wire.hpp"
#include "cutpoint/report/text_report.hpp"
#include "cutpoint/search/exhaustive.hpp"
#include "cutpoint/search/probe.hpp"
#include "cutpoint/shrink/shrink.hpp"

namespace cutpoint::campaign {
namespace {

constexpr std::uint32_t kWideOps = 32;
constexpr std::uint32_t kWideKeys = 16;
/// Fewer scripts than this may have checked nothing by bad luck.
constexpr std::uint64_t kFairTrial = 200;

/// In units of ExecutionLog::work: about a second.
constexpr std::uint64_t kWorkForErrorSets = 100'000'000;

std::size_t max_calls(const Spec& spec) { return spec.script ? 0 : spec.search.max_ops; }

class SpecTester final : public Tester {
 public:
  SpecTester(const Spec& spec, bool isolated, bool by_cause = false)
      : spec_(&spec),
        runner_(spec.rig, isolated ? Isolation::always() : Isolation::never()),
        explorer_(runner_, spec.faults) {
    if (by_cause) {
      finder_.emplace(spec.rig, isolated ? Isolation::always() : Isolation::never());
    }
  }

  std::optional<Failure> explore(ByteView input) {
    return cutpoint::explore(*spec_, decode(input, max_calls(*spec_)), explorer_);
  }

  std::string test(ByteView input) override {
    const std::optional<Failure> failure = explore(input);
    if (failure && finder_) {
      return finder_->cause_of(*failure).name;
    }
    return failure ? signature_of(spec_->rig.property, failure->violation) : "";
  }

  Tally take_tally() override { return explorer_.take_tally(); }

 private:
  const Spec* spec_;
  Runner runner_;
  Explorer explorer_;
  std::optional<CauseFinder> finder_;
};

/// The calls of the reproducer that the spec's subject has too, after any setup that they share.
Script calls_for(const Spec& spec, const Case& seed) {
  const Vocabulary& ours = spec.rig.target->vocabulary();
  Script calls;
  for (Call call : seed.scenario.script) {
    const std::string& name = seed.rig.target->vocabulary()[call.type].name;
    const auto type = std::find_if(ours.begin(), ours.end(),
                                   [&](const OperationType& row) { return row.name == name; });
    if (type != ours.end()) {
      call.type = static_cast<std::uint32_t>(type - ours.begin());
      calls.push_back(call);
    }
  }
  calls.erase(
      calls.begin(),
      std::mismatch(calls.begin(), calls.end(), spec.setup.begin(), spec.setup.end()).first);
  calls.resize(std::min(calls.size(), max_calls(spec)));
  return calls;
}

/// Errors that pass for a correct instance only when they all come together give libFuzzer no new
/// coverage on the way, so no share of the time would find them. The spec's own search does.
std::optional<Failure> search_error_sets(const Spec& spec) {
  Child child(
      [&](const Child::Send& send) {
        Runner runner(spec.rig, Isolation::never());
        Explorer explorer(runner, spec.faults);
        explorer.limit_work(kWorkForErrorSets);
        const std::unique_ptr<Strategy> strategy = make_exhaustive(spec);
        for (std::uint64_t unit = 0;
             unit < strategy->unit_count() && runner.work() < kWorkForErrorSets; ++unit) {
          if (const std::optional<Failure> failure = strategy->run_unit(unit, explorer)) {
            return send(wire::Writer()(*failure).bytes());
          }
        }
      },
      spec.rig.timeout, Child::Output::discard);
  const std::optional<Bytes> message = child.await_message();
  return message ? std::optional(wire::Reader(*message).next<Failure>()) : std::nullopt;
}

FuzzTarget::Facts facts_of(const Spec& spec, const FailurePolicy& policy) {
  const std::string identity =
      fmt::format("{} {} {}", dump_json(spec.source), spec.search.max_ops, spec.search.keys);
  return {spec.name,
          fmt::format("{}-{:08x}", safe_file_name(spec.name), hash_text(identity) & 0xFFFFFFFFU),
          ".json",
          "replay",
          longest_input(max_calls(spec)),
          spec.rig.timeout,
          spec.expect,
          policy.needs_causes()};
}

class SpecTarget final : public FuzzTarget {
 public:
  SpecTarget(Spec spec, std::span<const Reproducer> seeds, FailurePolicy policy)
      : FuzzTarget(facts_of(spec, policy)),
        spec_(std::move(spec)),
        policy_(std::move(policy)),
        expects_error_set_(spec_.search.mode == SearchMode::exhaustive && spec_.faults.errors > 1 &&
                           spec_.expect.verdict == Verdict::fails) {
    spec_.search.mode = SearchMode::random;  // so that its bounds speak of a sample
    for (const Reproducer& seed : seeds) {
      if (*seed.the_case.rig.subject.find("type") == *spec_.rig.subject.find("type")) {
        Script calls = calls_for(spec_, seed.the_case);
        if (std::find(seed_scripts_.begin(), seed_scripts_.end(), calls) == seed_scripts_.end()) {
          seed_scripts_.push_back(std::move(calls));
        }
      }
    }
  }

  std::vector<Bytes> seeds() const override {
    Random random(0);
    std::vector<Bytes> inputs;
    for (const Script& script : seed_scripts_) {
      inputs.push_back(encode(sketch_of(spec_, script, random)));
    }
    return inputs;
  }

  Bytes mutate(ByteView input, ByteView other, std::uint32_t seed) const override {
    Random random(seed);
    const std::size_t most = max_calls(spec_);
    // libFuzzer asks for a crossing half of the time, which is more than they are worth.
    return encode(!other.empty() && random.chance(0.3)
                      ? cross(decode(input, most), decode(other, most), most, random)
                      : campaign::mutate(decode(input, most), most, random));
  }

  std::unique_ptr<Tester> make_tester(bool isolated) const override {
    return std::make_unique<SpecTester>(spec_, isolated, facts().by_cause);
  }

  void check_can_be_isolated() const override { cutpoint::check_can_be_isolated(spec_); }

  TargetSurvey survey() const override {
    const Probe found = probe(spec_);
    if (found.nondeterministic) {
      return {true, find_of(result_of({*found.nondeterministic, nondeterminism()}))};
    }
    if (expects_error_set_ && !found.needs_isolation) {
      const std::optional<Failure> failure = search_error_sets(spec_);
      if (const auto violation = failure ? judge(failure->scenario) : std::nullopt) {
        return {false, find_of(result_of({failure->scenario, *violation}))};
      }
    }
    return {found.needs_isolation};
  }

  std::optional<Find> reproduce(ByteView input) const override {
    const std::optional<Failure> failure = SpecTester(spec_, true).explore(input);
    if (!failure) {
      return std::nullopt;
    }
    // It has just failed in fresh processes, so if it passes now, it is not deterministic.
    return find_of(
        result_of({failure->scenario, judge(failure->scenario).value_or(nondeterminism())}));
  }

  std::optional<Find> minimize(const std::string& reproducer, bool isolated,
                               const std::function<void()>& before_report) const override {
    const Reproducer saved = read_reproducer(parse_json(reproducer), spec_.name);
    const Scenario& scenario = saved.the_case.scenario;
    const std::optional<Violation> violation = judge(scenario);
    if (!violation) {
      // One good run does not clear a subject of behaving differently from run to run.
      const Result as_saved = result_of({scenario, nondeterminism()});
      const bool erratic =
          signature_of(spec_.rig.property, nondeterminism()) == saved.expect.signature;
      return erratic ? std::optional(find_of(as_saved)) : std::nullopt;
    }
    Result result =
        result_of(shrink_with(spec_.rig, {scenario, *violation}, {isolated, saved.origin.setup}));
    result.failures[0].origin.as_found =
        saved.origin.as_found || scenario == result.failure->scenario ? saved.origin.as_found
                                                                      : scenario;
    result.length_found = scenario.script.size();
    if (violation->is(ViolationKind::nondeterministic)) {
      return find_of(result);
    }
    before_report();
    const FailureReport story = report_failure(spec_.rig, result.failure->scenario);
    if (story.violation && story.violation->kind == violation->kind) {
      result.failure->violation = *story.violation;
    }
    Find find = find_of(result);
    find.report = format_result(result, &story);
    return find;
  }

  Result conclude(const Tally& tally) const override {
    const Progress progress{1, {{0, tally}}};
    Result result = cutpoint::conclude(spec_, progress, std::nullopt);
    if (result.error.empty()) {
      return result;
    }
    // A label can take any time to reach, so its absence is no fault of the spec.
    Spec undemanding = spec_;
    undemanding.search.must_reach.clear();
    if (tally.cases < kFairTrial ||
        cutpoint::conclude(undemanding, progress, std::nullopt).error.empty()) {
      result.notes.push_back(std::exchange(result.error, ""));
    }
    return result;
  }

 private:
  std::optional<Violation> judge(const Scenario& scenario) const {
    try {
      return run(spec_.rig, scenario);
    } catch (const InvalidScenario&) {
      return std::nullopt;  // the subject no longer makes the write that was cut
    }
  }

  /// A subject that is known to be broken breaks in more ways than its spec names. A death is
  /// another matter.
  Result result_of(const Failure& failure) const {
    Result result{
        .name = spec_.name, .rig = spec_.rig, .verdict = Verdict::fails, .expect = spec_.expect};
    const Violation& violation = failure.violation;
    FoundFailure found =
        list_failures(spec_, {}, policy_, Sighting{find_cause(spec_.rig, failure), failure})[0];
    // What is known may change from run to run, so it is kept apart from what is expected.
    found.expected = result.expected =
        welcomes(spec_.expect, spec_.rig.property, violation) ||
        (spec_.expect.verdict == Verdict::fails && !violation.fatal &&
         !violation.is(ViolationKind::nondeterministic));
    set_failures(result, {found});
    return result;
  }

  static Find find_of(const Result& result) {
    const Reproducer reproducer = reproducer_of(result);
    return {reproducer.expect.signature,
            reproducer.message,
            result.expected,
            dump_json(write_reproducer(reproducer)),
            format_result(result, nullptr),
            reproducer.origin.cause,
            result.failures[0].known};
  }

  Spec spec_;
  FailurePolicy policy_;
  bool expects_error_set_;
  std::vector<Script> seed_scripts_;
};

}  // namespace

Spec widened(Spec spec, Widen which) {
  const Value* stated = spec.source.find("search");
  const auto raise = [&](const char* key, std::uint32_t& bound, std::uint32_t least) {
    if (which == Widen::stated_too || stated == nullptr || stated->find(key) == nullptr) {
      bound = std::max(bound, least);
    }
  };
  if (spec.search.mode == SearchMode::exhaustive && spec.search.max_ops > 0) {
    raise("max_ops", spec.search.max_ops, kWideOps);
    raise("keys", spec.search.keys, kWideKeys);
  }
  return spec;
}

std::unique_ptr<FuzzTarget> make_spec_target(Spec spec, std::span<const Reproducer> seeds) {
  return make_spec_target(std::move(spec), seeds, {});
}

std::unique_ptr<FuzzTarget> make_spec_target(Spec spec, std::span<const Reproducer> seeds,
                                             FailurePolicy policy) {
  spec.search.max_ops = std::min(spec.search.max_ops, kMostCalls);
  return std::make_unique<SpecTarget>(std::move(spec), seeds, std::move(policy));
}

}  // namespace cutpoint::campaign
