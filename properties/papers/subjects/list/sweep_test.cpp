// Real lists and correctors, cut at every write, over the whole sweep of pointer vectors.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "cutpoint/base/random.hpp"
#include "cutpoint/judge/explorer.hpp"
#include "papers/subjects/list/specimen.hpp"
#include "papers/subjects/list/vectors.hpp"
#include "papers/theory/theorems.hpp"
#include "support/harness.hpp"

namespace cutpoint::list {
namespace {

using theory::describe;

Call insert(int key) { return {0, {key}}; }
Call erase(int key) { return {1, {key}}; }

Script odd_keys(int length) {
  Script script;
  for (int index = 0; index < length; ++index) {
    script.push_back(insert(2 * index + 1));
  }
  return script;
}

/// The engine in this process, since a process for each of so many short searches would cost more
/// than they do.
class Trial {
 public:
  Trial(const PointerVector& pointers, std::string_view corrector, StorageType storage,
        const Faults& faults, std::string_view order = "auto")
      : k_(theory::header_count(pointers)),
        spec_(test::spec_from(fmt::format(
            R"({{"subject": {{"type": "list", "pointers": {}, "corrector": "{}", "capacity": 20,
                              "check_free_space": true, "write_order": "{}"}},
                 "storage": "{}", "property": "{}"}})",
            to_text(Value::list_of(pointers)), corrector, order, name_of(storage),
            faults.errors > 0 ? "correction" : "crash-recovery"))),
        runner_(spec_.rig, Isolation::never()),
        explorer_(runner_, faults) {}

  bool recovers_in_the_middle() { return recovers_at(2 * k_, k_); }

  /// From 2k nodes on, a longer list has no new kind of position.
  bool recovers_everywhere() {
    for (int length = 0; length <= 2 * k_; ++length) {
      for (int position = 0; position <= length; ++position) {
        if (!recovers_at(length, position)) {
          return false;
        }
      }
    }
    return true;
  }

  bool corrects(int length, std::span<const FaultDraw> draws) {
    const Script script = length == 0 ? Script{insert(0), erase(0)} : odd_keys(length);
    const bool corrected = !explorer_.sample(script, 0, draws);
    EXPECT_GT(explorer_.take_tally().states, 0U);
    return corrected;
  }

  /// Whether the last failure was that of a corrector that found no list.
  bool gave_up() const { return gave_up_; }

 private:
  /// Cuts an insertion, and then the deletion of the same node.
  bool recovers_at(int length, int position) {
    Script script = odd_keys(length);
    for (const Call& call : {insert(2 * position), erase(2 * position)}) {
      script.push_back(call);
      if (const auto failure =
              explorer_.exhaust(script, static_cast<std::uint32_t>(script.size() - 1))) {
        gave_up_ = failure->violation.is(ViolationKind::unrecoverable);
        return false;
      }
      const Tally tally = explorer_.take_tally();
      EXPECT_GT(tally.part_way, 0U);
      EXPECT_EQ(tally.sampled_cuts, 0U);
    }
    return true;
  }

  int k_;
  Spec spec_;
  Runner runner_;
  Explorer explorer_;
  bool gave_up_ = false;
};

constexpr Faults kInOrder{.crashes = 1};
constexpr Faults kReordered{.crashes = 1, .reorder = true, .max_pending = 22};
constexpr std::array kStorages{StorageType::main, StorageType::external};

theory::Condition condition_on(StorageType storage, const theory::UpdateShape& shape) {
  return storage == StorageType::main ? theory::main_storage_condition(shape)
                                      : theory::external_storage_condition(shape);
}

TEST(Sweep, WhereATheoremHoldsTheRealListRecoversFromEveryCut) {
  std::map<StorageType, int> lists;
  for (const PointerVector& pointers : swept_vectors()) {
    for (const StorageType storage : kStorages) {
      if (condition_on(storage, measure_typical_insertion(pointers).shape).holds()) {
        EXPECT_TRUE(Trial(pointers, "global", storage, kReordered).recovers_everywhere())
            << describe(pointers) << " on " << name_of(storage);
        ++lists[storage];
      }
    }
  }
  // The signed forms of the appendix's (1,1), (1,1,2), (1,1,2,2) and (1,1,1,3).
  EXPECT_EQ(lists[StorageType::main], 3 + 6 + 9 + 8);
  EXPECT_EQ(lists[StorageType::external], 126);
}

// This corrector charges nothing for a new node that it leaves out, so the bound on p is not
// needed.
TEST(Sweep, InMainStorageTheRealCorrectorNeedsOnlyTheBoundOnC2) {
  int beyond_the_theorem = 0;
  for (const PointerVector& pointers : swept_vectors()) {
    const theory::Condition condition =
        theory::main_storage_condition(measure_typical_insertion(pointers).shape);
    const bool recovers =
        Trial(pointers, "global", StorageType::main, kInOrder).recovers_in_the_middle();
    EXPECT_EQ(recovers, condition.case_b.front().holds()) << describe(pointers);
    beyond_the_theorem += recovers && !condition.holds() ? 1 : 0;
  }
  EXPECT_GT(beyond_the_theorem, 0);
}

TEST(Sweep, EveryListCorrectsASampleOfRErrors) {
  Random random(3);
  std::vector<FaultDraw> draws(100);
  for (const PointerVector& pointers : swept_vectors()) {
    const auto errors = static_cast<std::uint32_t>(theory::correctability(pointers));
    if (errors == 0) {
      continue;
    }
    Trial trial(pointers, "global", StorageType::main, {.errors = errors});
    for (const int length : {0, 1, 2, 5}) {
      for (FaultDraw& draw : draws) {
        draw.place = static_cast<std::uint32_t>(random.next());
        draw.pattern = static_cast<std::uint32_t>(random.next());
      }
      EXPECT_TRUE(trial.corrects(length, draws)) << describe(pointers) << " of " << length;
    }
  }
}

/// The most errors that the list corrects in any crash image; -1 if a crash alone is too much.
int errors_borne_with_a_crash(const PointerVector& pointers, std::string_view corrector,
                              StorageType storage) {
  for (std::uint32_t errors = 0;; ++errors) {
    Trial trial(pointers, corrector, storage, {.crashes = 1, .errors = errors},
                corrector == "local" ? "auto" : "balanced");
    if (!trial.recovers_in_the_middle() || !trial.recovers_everywhere()) {
      return static_cast<int>(errors) - 1;
    }
  }
}

/// One write crosses the middle of the update, and the image on one side of it has at least half of
/// the other changes.
int errors_left_by_a_crash(const PointerVector& pointers, StorageType storage) {
  const theory::UpdateShape shape = measure_typical_insertion(pointers).shape;
  const theory::Figures figures = theory::figures_of(shape);
  const int central = storage == StorageType::main ? 1 : figures.changes_in_m;
  return shape.r - (figures.c2 - central + 1) / 2;
}

TEST(Sweep, ACrashLeavesRoomForAtMostTheErrorsOfTheFormula) {
  int with_room = 0;
  int falling_short = 0;
  for (const PointerVector& pointers : swept_vectors()) {
    SCOPED_TRACE(describe(pointers));
    const int in_main = errors_borne_with_a_crash(pointers, "global", StorageType::main);
    EXPECT_EQ(in_main, std::max(errors_left_by_a_crash(pointers, StorageType::main), -1));
    EXPECT_LE(in_main, 0);

    const int errors = errors_borne_with_a_crash(pointers, "global", StorageType::external);
    const int most = std::max(errors_left_by_a_crash(pointers, StorageType::external), -1);
    if (errors != most) {
      // It finds a list within r changes, but not one that is allowed.
      Trial trial(pointers, "global", StorageType::external, {.crashes = 1, .errors = 1},
                  "balanced");
      EXPECT_TRUE(errors == 0 && most == 1 && !trial.recovers_everywhere() && !trial.gave_up());
      ++falling_short;
    } else if (errors > 0) {
      EXPECT_EQ(errors, 1);
      EXPECT_LT(std::set(pointers.begin(), pointers.end()).size(), pointers.size());
      ++with_room;
    }
  }
  EXPECT_EQ(with_room, 12);
  EXPECT_EQ(falling_short, 14);
}

TEST(Sweep, ACrashLeavesNoRoomForAnErrorInAVote) {
  for (int k = 2; k <= 4; ++k) {
    for (const StorageType storage : kStorages) {
      EXPECT_EQ(errors_borne_with_a_crash(theory::spiral_list(k), "local", storage), 0) << k;
    }
  }
}

TEST(Sweep, TheLocalCorrectorRecoversFromEveryCutWhereTheGlobalOneFails) {
  for (int k = 2; k <= 6; ++k) {
    for (const StorageType storage : kStorages) {
      const PointerVector spiral = theory::spiral_list(k);
      // An overnight spec has the 65,536 subsets of each update of a 6-spiral in main storage.
      const Faults faults = k == 6 && storage == StorageType::main ? kInOrder : kReordered;
      EXPECT_TRUE(Trial(spiral, "local", storage, faults).recovers_everywhere()) << k;
      EXPECT_FALSE(Trial(spiral, "global", storage, kInOrder).recovers_in_the_middle()) << k;
    }
  }
}

/// The useful lists that recover only if the count is forgiven. The search, given an update without
/// its count, must agree with the real corrector on each.
VectorSet gained_by_forgiving_the_count(StorageType storage) {
  std::vector<PointerVector> vectors;
  for (std::size_t n = 1; n <= 9; ++n) {
    add_vectors(vectors, {n, theory::kMaxDistance, 3 * static_cast<int>(n), false});
  }
  const auto unit =
      storage == StorageType::main ? theory::WriteUnit::field : theory::WriteUnit::part_of_node;
  VectorSet gained;
  for (const PointerVector& pointers : without_mirror_images(sorted(vectors))) {
    MeasuredUpdate update = measure_typical_insertion(pointers);
    const bool usually_safe = theory::search_order(update.shape, unit).safe;
    const auto count = std::find(update.names.begin(), update.names.end(), "header count");
    update.shape.changes.erase(update.shape.changes.begin() + (count - update.names.begin()));
    const bool safe = theory::search_order(update.shape, unit).safe;
    Trial trial(pointers, "count-free", storage, kInOrder);
    EXPECT_EQ(safe ? trial.recovers_everywhere() : trial.recovers_in_the_middle(), safe)
        << describe(pointers);
    if (safe && !usually_safe) {
      gained.insert(pointers);
    }
  }
  return gained;
}

TEST(Sweep, ForgivingTheCountMakesMoreListsRecoverable) {
  EXPECT_EQ(gained_by_forgiving_the_count(StorageType::main),
            without_mirror_images(sorted({{1},
                                          {1, 2},
                                          {1, -2},
                                          {1, -1, 3},
                                          {1, 2, -2},
                                          {1, -1, 2, 3},
                                          {1, -1, 2, -3},
                                          {1, -1, 2, -2, 3}})));
  EXPECT_EQ(gained_by_forgiving_the_count(StorageType::external).size(), 27U);
}

TEST(Sweep, TheCountFreeCorrectorRepairsTheCountAndOneMoreErrorInAModifiedList) {
  ListSpecimen specimen(ListDesign({1, -2}, Corrector::count_free), 4);
  Simulator& simulator = specimen.simulator();
  const std::vector<DamageSite> sites = specimen.subject().damage_sites();
  const DamageSite& count = sites.front();
  for (const DamageSite& site : sites) {
    const Word right = simulator.peek(site.offset);
    for (const Word length : count.values) {
      for (const Word value : site.values) {
        simulator.poke(count.offset, length);
        simulator.poke(site.offset, value);
        specimen.subject().recover();
        ASSERT_EQ(simulator.peek(site.offset), right);
        ASSERT_EQ(simulator.peek(count.offset), 4U);
      }
    }
  }
}

}  // namespace
}  // namespace cutpoint::list
