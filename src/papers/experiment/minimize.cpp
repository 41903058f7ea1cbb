// A counter may count cases that are no failure, or only some failures of a kind, so the shrinker
// gets a predicate that keeps the counter's result vector.

#include "cutpoint/judge/runner.hpp"
#include "cutpoint/shrink/passes.hpp"
#include "cutpoint/shrink/shrink.hpp"
#include "papers/experiment/checks.hpp"
#include "papers/experiment/ledger.hpp"

namespace cutpoint::experiment {
namespace {

/// In units of ExecutionLog::work: a few seconds.
constexpr std::uint64_t kBudget = 500'000'000;

/// What a FieldDamage's value is. As an amount to add it means much the same in a smaller instance.
enum class Values : std::uint8_t { absolute, added };

struct Played {
  Outcomes outcomes;
  Scenario absolute;
  Scenario added;
};

/// Plays a scenario from a blank device, and runs the experiment's checks at its end.
class Player {
 public:
  explicit Player(const Experiment& experiment)
      : experiment_(&experiment),
        simulator_(experiment.rig.storage),
        subject_(*experiment.rig.target, simulator_) {}

  Played play(const Scenario& scenario, Values values) {
    subject_.stop();
    simulator_.memory().roll_back(0);
    subject_.format();
    const bool scripted = experiment_->technique == Technique::script;
    const Survey empty = survey();
    std::optional<Survey> instance;
    Played played{{}, scenario, scenario};
    MangleTable mangles;
    Stretch stretch{.crashed = !scenario.crashes.empty()};
    for (std::uint32_t step = 0; step < scenario.script.size(); ++step) {
      damage(played, step, values, mangles);
      if (stretch.crashed && step == scenario.crashes[0].moment.step) {
        cut(scenario.script[step], scenario.crashes[0].moment.cut);
        break;
      }
      stretch.note(apply(scenario.script[step], mangles));
    }
    if (!scripted) {
      instance = survey();
    }
    damage(played, static_cast<std::uint32_t>(scenario.script.size()), values, mangles);
    played.outcomes =
        scripted ? check_stretch(subject_, simulator_, stretch, mangles)
                 : check_damage(*experiment_, subject_, simulator_, {&empty, &*instance}, mangles);
    return played;
  }

 private:
  Survey survey() { return {experiment_->rig.target->traits().layout, subject_.damage_sites()}; }

  void damage(Played& played, std::uint32_t after_steps, Values values, MangleTable& mangles) {
    for (std::size_t index = 0; index < played.added.damage.size(); ++index) {
      FieldDamage& change = played.absolute.damage[index];
      if (change.after_steps == after_steps) {
        const Word from = simulator_.peek(change.offset);
        change.value += values == Values::added ? from : 0;
        played.added.damage[index].value = change.value - from;
        simulator_.poke(change.offset, change.value);
        mangles.record_change(change.offset, from, change.value);
      }
    }
  }

  /// A mangler that never mangles keeps the table up to date with the update's writes.
  Attempt apply(const Call& call, MangleTable& mangles) {
    Mangler clerk(simulator_, {}, 0);
    clerk.table() = mangles;
    simulator_.set_hook(mangles.empty() ? nullptr : &clerk);
    Attempt attempt = subject_.apply(call);
    simulator_.set_hook(nullptr);
    mangles = clerk.table();
    return attempt;
  }

  void cut(const Call& call, std::uint32_t writes) {
    const Memory::Mark mark = simulator_.memory().mark();
    simulator_.set_recording(true);
    subject_.begin(call);
    simulator_.set_recording(false);
    simulator_.memory().roll_back(mark);
    PendingWrites pending(simulator_);
    pending.issue_writes(
        std::min(writes, simulator_.trace().count_writes(0, simulator_.trace().size())));
    pending.settle();
    simulator_.trace().truncate(0);
  }

  const Experiment* experiment_;
  Simulator simulator_;
  Specimen subject_;
};

TestConfig rig_for(const Experiment& experiment, const Counter& counter, const Scenario& scenario) {
  const auto about_detection = [](Outcomes wanted) {
    return (wanted & Outcomes::all_of(Check::detect)).any();
  };
  TestConfig rig = experiment.rig;
  if (experiment.runs(Check::detect) &&
      std::all_of(counter.conditions.begin(), counter.conditions.end(), about_detection)) {
    rig.property = Property::detection;
  } else {
    rig.property = scenario.crashes.empty() ? Property::correction : Property::crash_recovery;
  }
  return rig;
}

/// Accepts the cases that the counter counts, and that end as the first did. Their damage is given
/// as amounts to add.
class SameOutcome final : public ShrinkPredicate {
 public:
  SameOutcome(const Experiment& experiment, const Counter& counter, const TestConfig& rig)
      : counter_(&counter), player_(experiment), runner_(rig, Isolation::never()) {}

  /// False if the counter does not count it.
  bool start(const Scenario& scenario) {
    best_ = player_.play(scenario, Values::absolute);
    return counter_->matches(best_.outcomes) && judge(scenario, violation_);
  }

  bool accepts(const Scenario& scenario) override {
    // A counter counts faults, so the last of them stays.
    return scenario.crashes.size() == best_.added.crashes.size() &&
           scenario.damage.empty() == best_.added.damage.empty() &&
           attempt(scenario, Values::added);
  }

  bool has_budget() const override { return runner_.work() <= kBudget; }

  bool attempt(const Scenario& scenario, Values values) {
    Played played = player_.play(scenario, values);
    // Damage that has slid off the instance would pass for corrected, but is no longer detected.
    const Outcomes detection = Outcomes::all_of(Check::detect);
    std::optional<Violation> violation;
    if (!judge(played.absolute, violation) || kind_of(violation) != kind_of(violation_) ||
        !counter_->matches(played.outcomes) ||
        (played.outcomes & detection) != (best_.outcomes & detection)) {
      return false;
    }
    best_ = std::move(played);
    violation_ = std::move(violation);
    return true;
  }

  const Played& best() const { return best_; }
  const std::optional<Violation>& violation() const { return violation_; }

 private:
  /// False if the engine cannot run it.
  bool judge(const Scenario& scenario, std::optional<Violation>& violation) {
    try {
      violation = runner_.run(scenario);
      return true;
    } catch (const InvalidScenario&) {
      return false;
    }
  }

  static std::string kind_of(const std::optional<Violation>& violation) {
    return violation ? violation->kind : "";
  }

  const Counter* counter_;
  Player player_;
  Runner runner_;
  Played best_;
  std::optional<Violation> violation_;
};

}  // namespace

std::optional<Reproducer> minimize(const Experiment& experiment, const Counter& counter,
                                   const Scenario& scenario) {
  Experiment detecting = experiment;
  if (experiment.rig.target->has_detector()) {
    detecting.checks.push_back(Check::detect);
  }
  const TestConfig rig = rig_for(detecting, counter, scenario);
  SameOutcome outcome(detecting, counter, rig);
  if (!outcome.start(scenario)) {
    return std::nullopt;
  }
  Shrinker(rig, outcome, outcome.best().added)
      .run(std::array{kRemoveFaults, kMoveDamageDown, kRemoveOperations});
  if (const std::optional<Violation>& violation = outcome.violation()) {
    // A failure's faults can be placed afresh, which may make it shorter still.
    outcome.attempt(shrink(rig, {outcome.best().absolute, *violation}).scenario, Values::absolute);
  }
  return as_it_ends(experiment.name + "-" + counter.name, {rig, outcome.best().absolute},
                    outcome.violation());
}

Reproducer as_it_ends(std::string name, Case the_case, const std::optional<Violation>& violation) {
  Reproducer reproducer{std::move(name), std::move(the_case)};
  if (violation) {
    reproducer.expect = {Verdict::fails,
                         signature_of(reproducer.the_case.rig.property, *violation)};
    reproducer.message = violation->message;
  }
  return reproducer;
}

}  // namespace cutpoint::experiment
