#include "papers/experiment/ledger.hpp"

#include <fmt/core.h>

#include "cutpoint/crash/write_notes.hpp"

namespace cutpoint::experiment {
namespace {

/// Many trials shrink to the same case, so a counter that wants several gives up at some point.
constexpr std::uint32_t kTriesForEachSaved = 10;

std::string describe(const Layout& layout, const MangleTable& table) {
  std::string text;
  for (const Mangle& mangle : table.mangles()) {
    text += (text.empty() ? "" : "; ") + experiment::describe(layout, mangle);
  }
  return text.empty() ? "every mangled word has been written over" : text;
}

}  // namespace

Ledger::Ledger(const Experiment& experiment)
    : experiment_(&experiment), counts_(experiment.counters.size()) {
  for (const Counter& counter : experiment.counters) {
    findings_.counters.push_back({counter.name});
  }
}

void Ledger::enter(Outcomes outcomes, const MangleTable& mangles,
                   const std::function<Scenario()>& scenario) {
  ++trials_;
  for (std::size_t index = 0; index < counts_.size(); ++index) {
    const Counter& counter = experiment_->counters[index];
    if (!counter.matches(outcomes)) {
      continue;
    }
    Figure& figure = findings_.counters[index];
    ++counts_[index].hits;
    if (figure.mangle_tables.size() < counter.show) {
      figure.mangle_tables.push_back(describe(experiment_->rig.target->traits().layout, mangles));
    }
    if (figure.reproducers.size() < counter.save &&
        counts_[index].tries_to_save < counter.save * kTriesForEachSaved) {
      ++counts_[index].tries_to_save;
      save(index, scenario());
    }
  }
}

void Ledger::save(std::size_t counter, const Scenario& scenario) {
  std::optional<Reproducer> found =
      minimize(*experiment_, experiment_->counters[counter], scenario);
  std::vector<Reproducer>& saved = findings_.counters[counter].reproducers;
  const auto same = [&](const Reproducer& other) {
    return other.the_case.scenario == found->the_case.scenario;
  };
  if (found && std::none_of(saved.begin(), saved.end(), same)) {
    saved.push_back(std::move(*found));
  }
}

void Ledger::end_iteration() {
  for (std::size_t index = 0; index < counts_.size(); ++index) {
    findings_.counters[index].rate.add_group(std::exchange(counts_[index].hits, 0), trials_);
  }
  findings_.trials += std::exchange(trials_, 0);
}

std::string describe(const Layout& layout, const Mangle& mangle) {
  const WriteNote note = note_word(layout, {mangle.offset, mangle.true_value, mangle.value});
  return note.place + ": " + note.change;
}

Findings run_experiment(const Experiment& experiment) {
  Ledger ledger(experiment);
  if (experiment.technique == Technique::script) {
    run_scripts(experiment, ledger);
  } else {
    run_on_copies(experiment, ledger);
  }
  return std::move(ledger.findings());
}

}  // namespace cutpoint::experiment
