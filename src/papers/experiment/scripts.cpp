// Error propagation: updates run with the mangler on, and meet the damage that it does.

#include "papers/experiment/checks.hpp"
#include "papers/experiment/ledger.hpp"

namespace cutpoint::experiment {
namespace {

/// What one iteration adds to the accounts.
struct Books {
  std::uint64_t errors = 0;
  std::uint64_t harmless = 0;
  std::uint64_t detected = 0;
  std::uint64_t corrected = 0;
  std::uint64_t propagated = 0;
  std::uint64_t updates = 0;
  std::uint64_t blocked = 0;
  std::uint64_t scripts = 1;
  std::uint64_t finished = 0;

  /// A check speaks of the whole instance, so the errors since the last one share its outcome.
  void enter(std::uint64_t count, Outcomes outcomes) {
    errors += count;
    harmless += outcomes.has(Outcome::harmless) ? count : 0;
    detected += outcomes.has(Outcome::detected) ? count : 0;
    corrected += outcomes.has(Outcome::detected) && outcomes.has(Outcome::corrected) ? count : 0;
    propagated += outcomes.has(Outcome::propagated) ? count : 0;
  }
};

struct Account {
  const char* name;
  std::uint64_t Books::*hits;
  std::uint64_t Books::*total;
};

constexpr std::array<Account, 6> kAccounts{{
    {"errors harmless", &Books::harmless, &Books::errors},
    {"errors detected", &Books::detected, &Books::errors},
    {"errors corrected", &Books::corrected, &Books::errors},
    {"errors propagated", &Books::propagated, &Books::errors},
    {"updates blocked", &Books::blocked, &Books::updates},
    {"scripts finished", &Books::finished, &Books::scripts},
}};

/// A subject cannot list its fields in the middle of an update, so its layout's roles stand in.
std::vector<MangledFile> listing_roles(const Layout& layout, std::vector<MangledFile> files) {
  for (std::size_t file = 0; file < files.size(); ++file) {
    std::vector<std::uint32_t> words;
    for (std::uint32_t word = 0; word < layout[file].fields.size(); ++word) {
      const FieldRole role = layout[file].fields[word].role;
      if (role != FieldRole::key && role != FieldRole::data) {
        words.push_back(word);
      }
    }
    files[file].list_words = [words](RecordId /*record*/) { return words; };
  }
  return files;
}

class Scripts {
 public:
  explicit Scripts(const Experiment& experiment)
      : experiment_(&experiment),
        simulator_(experiment.rig.storage),
        subject_(*experiment.rig.target, simulator_),
        start_(experiment.rig.target->make_oracle()),
        random_(experiment.seed),
        mangler_(simulator_,
                 listing_roles(experiment.rig.target->traits().layout, experiment.files),
                 random_.next()) {
    build_instance(experiment, subject_);
    start_->copy_from(subject_.model());
    simulator_.memory().forget_history();
  }

  Books iterate(Ledger& ledger) {
    subject_.stop();
    simulator_.memory().roll_back(0);
    subject_.model().copy_from(*start_);
    scenario_ = {experiment_->setup};
    books_ = {};
    bool alive = true;
    while (alive && books_.updates < experiment_->operations) {
      alive = run_stretch(ledger);
    }
    books_.finished = alive ? 1 : 0;
    return books_;
  }

 private:
  /// False if the instance is lost.
  bool run_stretch(Ledger& ledger) {
    const std::uint64_t errors_before = mangler_.count();
    const std::uint64_t end =
        std::min<std::uint64_t>(experiment_->operations, books_.updates + experiment_->interval);
    Stretch stretch;
    std::vector<std::size_t> blocked_steps;
    while (books_.updates < end && !stretch.crashed) {
      if (!update(stretch)) {
        blocked_steps.push_back(scenario_.script.size() - 1);
      }
    }
    if (mangler_.count() == errors_before && stretch.worst == Outcome::updated) {
      return true;
    }
    const Outcomes outcomes = check_stretch(subject_, simulator_, stretch, mangler_.table());
    ledger.enter(outcomes, mangler_.table(), [this] { return scenario_; });
    books_.enter(mangler_.count() - errors_before, outcomes);
    mangler_.table().clear();
    mangler_.lift_crash();
    start_scenario_anew(blocked_steps);
    return outcomes.has(Outcome::corrected);
  }

  /// False if it did not take place.
  bool update(Stretch& stretch) {
    Call call = random_.chance(0.5) ? experiment_->insertion : experiment_->deletion;
    // Twice the keys at the start, so that the instance stays about that size.
    const std::size_t keys = 2 * std::max<std::size_t>(experiment_->setup.size(), 1);
    call.arguments[0] = static_cast<std::int64_t>(random_.below(keys));
    scenario_.script.push_back(call);
    ++books_.updates;

    const MangleTable before = mangler_.table();
    simulator_.set_hook(&mangler_);
    simulator_.set_recording(true);
    const Attempt attempt = subject_.begin(call);
    simulator_.set_recording(false);
    simulator_.set_hook(nullptr);
    note_faults(before);
    simulator_.trace().truncate(0);

    // The system was down for the rest of a crashed update, which may or may not have happened.
    stretch.crashed = mangler_.crashed();
    if (stretch.crashed) {
      return true;
    }
    subject_.settle(attempt);
    stretch.note(attempt);
    books_.blocked += attempt.end == Attempt::End::damage ? 1 : 0;
    return attempt.returned();
  }

  void note_faults(const MangleTable& before) {
    const auto steps = static_cast<std::uint32_t>(scenario_.script.size());
    if (mangler_.crashed()) {
      const std::uint32_t writes = simulator_.trace().count_writes(0, simulator_.trace().size());
      scenario_.damage.clear();
      scenario_.crashes.push_back({{.step = steps - 1, .cut = writes}});
      return;
    }
    for (const Mangle& mangle : mangler_.table().mangles()) {
      if (std::count(before.mangles().begin(), before.mangles().end(), mangle) == 0) {
        scenario_.damage.push_back({steps, mangle.value, mangle.offset});
      }
    }
  }

  /// Leaves the updates that took place, which lead to the corrected instance without any fault.
  void start_scenario_anew(const std::vector<std::size_t>& blocked_steps) {
    Script& script = scenario_.script;
    std::for_each(blocked_steps.rbegin(), blocked_steps.rend(), [&](std::size_t step) {
      script.erase(script.begin() + static_cast<std::ptrdiff_t>(step));
    });
    scenario_.damage.clear();
    scenario_.crashes.clear();
  }

  const Experiment* experiment_;
  Simulator simulator_;
  Specimen subject_;
  std::unique_ptr<ReferenceModel> start_;
  Random random_;
  Mangler mangler_;
  Scenario scenario_;  ///< the iteration so far, with the faults since the last check
  Books books_;
};

}  // namespace

void run_scripts(const Experiment& experiment, Ledger& ledger) {
  Findings& findings = ledger.findings();
  for (const Account& account : kAccounts) {
    findings.accounts.push_back({account.name});
  }
  Scripts scripts(experiment);
  for (std::uint64_t iteration = 0; iteration < experiment.iterations; ++iteration) {
    const Books books = scripts.iterate(ledger);
    ledger.end_iteration();
    findings.updates += books.updates;
    findings.mangles += books.errors;
    for (std::size_t index = 0; index < kAccounts.size(); ++index) {
      findings.accounts[index].rate.add_group(books.*kAccounts[index].hits,
                                              books.*kAccounts[index].total);
    }
  }
}

}  // namespace cutpoint::experiment
