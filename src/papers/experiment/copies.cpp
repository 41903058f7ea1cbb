// Experiments in which each iteration damages a fresh copy of one instance.

#include <fmt/core.h>

#include "papers/experiment/checks.hpp"
#include "papers/experiment/ledger.hpp"

namespace cutpoint::experiment {
namespace {

/// At the least probability that a file may have, a word that can be reached is all but sure to be
/// hit long before this.
constexpr std::uint64_t kMostFruitlessRewrites = 20'000'000;

std::vector<RecordShape> shapes_of(const Layout& layout) {
  std::vector<RecordShape> shapes;
  for (const RecordLayout& file : layout) {
    shapes.push_back(file.shape);
  }
  return shapes;
}

class Copies {
 public:
  explicit Copies(const Experiment& experiment)
      : experiment_(&experiment),
        update_(experiment.rig.storage),
        updater_(*experiment.rig.target, update_),
        empty_(build_instance(experiment, updater_)),
        survey_(layout(), updater_.damage_sites()),
        cluster_(update_, shapes_of(layout())),
        subject_(*experiment.rig.target, cluster_.mangled()),
        random_(experiment.seed),
        mangler_(cluster_.mangled(), survey_.listing_words_of(experiment.files), random_.next()),
        written_by_deleting_(experiment.setup.size()) {
    subject_.model().copy_from(updater_.model());
    if (experiment.technique == Technique::records && survey_.records().empty()) {
      throw InputError("damage.technique: the instance has no records to damage");
    }
    if (experiment.runs(Check::connect) && !survey_.is_connected(update_, empty_)) {
      throw InputError(
          "checks: \"connect\" needs pointers that lead from the headers to every "
          "record, and this subject has none even without damage");
    }
  }

  void iterate(Ledger& ledger) {
    insert_damage();
    const Outcomes outcomes = check_damage(*experiment_, subject_, cluster_.mangled(),
                                           {&empty_, &survey_}, mangler_.table());
    ledger.enter(outcomes, mangler_.table(), [this] { return scenario(); });
    ledger.end_iteration();
    ledger.findings().updates = deletions_;
    ledger.findings().mangles = mangler_.count();
    subject_.stop();
    cluster_.refresh();
    mangler_.table().clear();
  }

 private:
  const Layout& layout() const { return experiment_->rig.target->traits().layout; }

  void insert_damage() {
    const MangleTable& table = mangler_.table();
    for (std::uint64_t fruitless = 0; table.size() < experiment_->mangles;) {
      const std::size_t before = table.size();
      for (const FileRecord& record : choose_records()) {
        if (table.size() < experiment_->mangles) {
          mangler_.rewrite(record.file, record.record);
        }
      }
      fruitless = table.size() == before ? fruitless + 1 : 0;
      if (fruitless == kMostFruitlessRewrites) {
        throw InputError(fmt::format(
            "damage.mangles: only {} of this instance's words can be mangled", table.size()));
      }
    }
  }

  std::span<const FileRecord> choose_records() {
    if (experiment_->technique == Technique::records) {
      return std::span(survey_.records()).subspan(random_.below(survey_.records().size()), 1);
    }
    ++deletions_;
    // Every deletion starts from the master, so each key's needs running only once.
    const std::size_t key = random_.below(written_by_deleting_.size());
    std::vector<FileRecord>& records = written_by_deleting_[key];
    if (records.empty()) {
      const std::span<const FileRecord> written = cluster_.records_written_by([&] { erase(key); });
      records.assign(written.begin(), written.end());
    }
    return records;
  }

  void erase(std::size_t key) {
    Call call = experiment_->deletion;
    call.arguments[0] = static_cast<std::int64_t>(key);
    if (const Attempt attempt = updater_.begin(call); !attempt.done()) {
      throw InputError(fmt::format("subject: deleting {} from the undamaged instance failed: {}",
                                   key, attempt.message));
    }
    updater_.model().withdraw();
    updater_.stop();
  }

  Scenario scenario() {
    Scenario scenario{experiment_->setup};
    for (const Mangle& mangle : mangler_.table().mangles()) {
      scenario.damage.push_back(
          {static_cast<std::uint32_t>(scenario.script.size()), mangle.value, mangle.offset});
    }
    return scenario;
  }

  const Experiment* experiment_;
  Simulator update_;
  Specimen updater_;
  Survey empty_;
  Survey survey_;
  FileCluster cluster_;
  Specimen subject_;
  Random random_;
  Mangler mangler_;
  std::vector<std::vector<FileRecord>> written_by_deleting_;
  std::uint64_t deletions_ = 0;
};

}  // namespace

void run_on_copies(const Experiment& experiment, Ledger& ledger) {
  Copies copies(experiment);
  for (std::uint64_t iteration = 0; iteration < experiment.iterations; ++iteration) {
    copies.iterate(ledger);
  }
}

}  // namespace cutpoint::experiment
