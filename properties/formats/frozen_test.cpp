#include <gtest/gtest.h>

#include "cutpoint/campaign/folder.hpp"
#include "cutpoint/campaign/inputs.hpp"
#include "cutpoint/cutpoint.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint {
namespace {

/// The frozen flash spec names this subject, and is only read.
struct FrozenFlashSubject {
  using Model = KeySetModel;

  explicit FrozenFlashSubject(Device& /*device*/) {}
  void format() {}
  void recover() {}
  bool apply(const Model::Op& op) { return Model::apply(keys, op); }
  Model::State contents() const { return keys; }

  Model::State keys;
};
CUTPOINT_SUBJECT("awkward", FrozenFlashSubject);

std::string frozen(const std::string& name) {
  return CUTPOINT_SOURCE_DIR "/properties/formats/frozen/" + name;
}

TEST(Frozen, TheCrashSpecOpensWhole) {
  const Spec spec = load_specs(frozen("crash-spec.json")).at(0);
  EXPECT_EQ(spec.name, "frozen-crashes");
  EXPECT_EQ(to_text(spec.rig.subject),
            "{type:list,pointers:[1,-2],corrector:global,write_order:naive}");
  EXPECT_EQ(spec.rig.storage,
            (Geometry{.type = StorageType::external, .size = 4194304, .record_size = 64}));
  EXPECT_EQ(spec.rig.property, Property::crash_recovery);
  EXPECT_EQ(spec.rig.timeout.count(), 9000);
  const Faults& faults = spec.faults;
  EXPECT_EQ(std::tuple(faults.crashes, faults.reorder, faults.tear, faults.max_pending),
            std::tuple(2U, true, true, 7U));
  const Search& search = spec.search;
  EXPECT_EQ(std::tuple(search.mode, search.max_ops, search.keys, search.cases),
            std::tuple(SearchMode::random, 6U, 5U, 40UL));
  EXPECT_EQ(search.ops, (std::vector<std::uint32_t>{0, 2}));
  EXPECT_EQ(search.must_reach, std::vector<std::string>{"a label"});
  EXPECT_EQ(spec.setup, (Script{{0, {2}}, {1, {2}}}));
  EXPECT_EQ(spec.expect.verdict, Verdict::fails);
  EXPECT_EQ(spec.expect.signature, "crash-recovery/unrecoverable");
}

TEST(Frozen, TheDamageAndFlashSpecsOpenWhole) {
  const std::vector<Spec> specs = load_specs(frozen("damage-spec.json"));
  ASSERT_EQ(specs.size(), 4U);
  EXPECT_EQ(specs[2].name, "damage-spec [pointers=[1,-2] errors=1]");
  EXPECT_EQ(specs[2].faults.errors, 1U);
  EXPECT_EQ(specs[2].rig.storage.size, 4194304U);
  EXPECT_EQ(specs[2].rig.property, Property::detection);
  EXPECT_EQ(specs[2].script, (Script{{0, {7}}}));
  EXPECT_EQ(load_specs(frozen("flash-spec.json")).at(0).rig.storage,
            (Geometry{.type = StorageType::flash,
                      .size = 1024,
                      .block_size = 256,
                      .program_size = 8,
                      .strict = true}));
}

TEST(Frozen, TheReproducersOpenWholeAndSurviveARoundTrip) {
  const auto round_trip = [](const Reproducer& reproducer) {
    return test::reproducer_from(dump_json(write_reproducer(reproducer)));
  };
  const Reproducer crashes = load_reproducer(frozen("crash-reproducer.json"));
  for (const Reproducer& each : {crashes, round_trip(crashes)}) {
    const TestConfig& rig = each.the_case.rig;
    EXPECT_EQ(
        std::tuple(each.name, each.expect.signature, each.message),
        std::tuple("frozen-crashes", "crash-recovery/lost-acknowledged", "as it was recorded"));
    EXPECT_EQ(each.expect.verdict, Verdict::fails);
    EXPECT_EQ(to_text(rig.subject), "{type:sqlite,journal_mode:WAL,synchronous:OFF}");
    EXPECT_EQ(rig.storage,
              (Geometry{.type = StorageType::disk, .size = 8388608, .sector_size = 256}));
    EXPECT_EQ(rig.timeout.count(), 9000);
    EXPECT_EQ(describe(rig.target->vocabulary(), each.the_case.scenario.script.at(2)), "delete 5");
    EXPECT_EQ(each.the_case.scenario.crashes,
              (std::vector<Crash>{{{1, false, 3}, {{-1}, {2}, {3, 0}, {3, 2}}},
                                  {{1, true, 1}},
                                  {{2, false, kAfterReturn}}}));
  }
  const Reproducer damage = load_reproducer(frozen("damage-reproducer.json"));
  for (const Reproducer& each : {damage, round_trip(damage)}) {
    EXPECT_EQ(each.expect.verdict, Verdict::holds);
    EXPECT_EQ(each.the_case.rig.property, Property::correction);
    EXPECT_EQ(each.the_case.scenario, (Scenario{{{0, {1}}}, {}, {{0, 0xFFFFFFFF, 8}, {1, 5, 12}}}));
  }
}

TEST(Frozen, TheCampaignFolderOpensWhole) {
  using namespace campaign;
  const test::Scratch scratch;
  std::filesystem::copy(frozen("campaign"), scratch.path("night"),
                        std::filesystem::copy_options::recursive);
  const Spec spec = widened(load_specs(frozen("campaign-spec.json")).at(0), Widen::defaults);
  const auto target = make_spec_target(spec, {});
  const Folder folder(scratch.path("night"), "b41f7d930bcda97f");

  const Record record = folder.load(*target);
  EXPECT_EQ(std::tuple(record.tally.cases, record.tally.states, record.turns, record.surveyed),
            std::tuple(4807UL, 43831UL, 4UL, true));
  const std::string name = Folder::file_name(*target, "crash-recovery/unrecoverable");
  const SavedFind& find = record.finds.at(name);
  EXPECT_EQ(std::tuple(find.signature, find.expected, find.minimized),
            std::tuple("crash-recovery/unrecoverable", false, true));
  EXPECT_EQ(test::kind_of(replay(load_reproducer(folder.failure_path(name)))), "unrecoverable");

  std::vector<Script> scripts;
  for (const std::string& file : files_in(folder.corpus(*target))) {
    const std::string input = read_file(folder.corpus(*target) + "/" + file);
    scripts.push_back(script_of(spec, decode(Bytes(input.begin(), input.end()), 2)));
  }
  EXPECT_EQ(scripts, (std::vector<Script>{{{0, {1}}, {0, {0}}}, {{0, {0}}}}));
}

}  // namespace
}  // namespace cutpoint
