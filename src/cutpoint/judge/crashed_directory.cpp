#include "cutpoint/judge/crashed_directory.hpp"

#include <algorithm>
#include <set>

#include "cutpoint/judge/event_stacks.hpp"
#include "cutpoint/judge/result.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/storage/disk_image.hpp"

namespace cutpoint {
namespace {

class DirectoryKeeper final : public RunObserver {
 public:
  explicit DirectoryKeeper(std::size_t faults) : faults_left_(faults) {}

  void lived(Simulator& simulator, Execution& /*execution*/, const Crash* /*crash*/) override {
    if (!image) {
      keep(simulator);
    }
  }
  void crashed(Simulator& simulator, Execution& /*execution*/, const Crash& /*crash*/) override {
    keep_after_fault(simulator);
  }
  void damaged(Simulator& simulator) override { keep_after_fault(simulator); }

  std::optional<DirectoryImage> image;

 private:
  void keep(Simulator& simulator) { image = image_of(read_tree(simulator.memory())); }

  void keep_after_fault(Simulator& simulator) {
    keep(simulator);
    if (--faults_left_ == 0) {
      throw SeenEnough();
    }
  }

  std::size_t faults_left_;
};

class RaceFinder final : public RunObserver {
 public:
  explicit RaceFinder(std::size_t crashes) : crashes_left_(crashes) {}

  void crashed(Simulator& simulator, Execution& execution, const Crash& crash) override {
    const Trace& trace = simulator.trace();
    std::set<std::size_t> lost;
    for (const PendingWrites::Write& write : execution.pending().writes()) {
      if (std::ranges::count(crash.losses, execution.number_of(write), &Loss::write) > 0) {
        lost.insert(write.event);
      }
    }
    std::set<SegmentId> harmed;
    for (std::size_t index = 0; index < execution.pending().next_event(); ++index) {
      const Event& event = trace[index];
      if (!lost.contains(index)) {
        found = found || (event.replaces && harmed.contains(event.segment));
      } else if (event.kind == EventKind::write || event.kind == EventKind::resize) {
        harmed.insert(event.segment);
      }
    }
    if (--crashes_left_ == 0) {
      throw SeenEnough();
    }
  }

  bool found = false;

 private:
  std::size_t crashes_left_;
};

}  // namespace

DirectoryImage crashed_directory(const Case& the_case) {
  if (the_case.rig.storage.type != StorageType::disk) {
    throw InputError("only disk storage has files to lay out");
  }
  DirectoryKeeper keeper(the_case.scenario.crashes.size() +
                         (the_case.scenario.has_damage() ? 1 : 0));
  try {
    if (const auto violation =
            Runner(the_case.rig, Isolation::always()).run(the_case.scenario, &keeper)) {
      refuse_invalid_test(*violation);
    }
  } catch (const SeenEnough&) {
    // The recovery is of no interest, and may hang.
  }
  return keeper.image.value_or(DirectoryImage());
}

std::vector<Profile> profiles_allowing(const Case& the_case) {
  const DirectoryImage wanted = crashed_directory(the_case);
  std::vector<Profile> profiles;
  Case other = the_case;
  for (std::size_t index = 0; index < names_of<Profile>().size(); ++index) {
    other.rig.storage.profile = static_cast<Profile>(index);
    try {
      if (!first_difference(wanted, crashed_directory(other))) {
        profiles.push_back(other.rig.storage.profile);
      }
    } catch (const InvalidScenario&) {
      // It forbids that state.
    }
  }
  return profiles;
}

bool is_race_on_ext4(const Case& the_case) {
  RaceFinder finder(the_case.scenario.crashes.size());
  try {
    if (!the_case.scenario.crashes.empty()) {
      Runner(the_case.rig, Isolation::always()).run(the_case.scenario, &finder);
    }
  } catch (const SeenEnough&) {
    // As above.
  }
  return finder.found;
}

}  // namespace cutpoint
