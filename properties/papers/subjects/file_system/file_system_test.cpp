#include <gtest/gtest.h>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"
#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/file_system/subject.hpp"

namespace cutpoint::file_system {
namespace {

using Words = std::vector<Word>;
using Files = std::map<FileId, Words>;

constexpr Word kAtEnd = 99;

struct Machine {
  explicit Machine(const FileSystemConfig& settings)
      : config(settings), simulator({.type = StorageType::external, .size = disk_size(config)}) {
    subject.emplace(simulator.device(), FileSystemSubject::Options{config}).format();
  }

  FileSystem* operator->() { return &subject->system(); }

  void store(FileId file, const Words& words) {
    (*this)->catalogue(file);
    for (const Word word : words) {
      (*this)->write(file, kAtEnd, word);
    }
  }

  Files files() {
    Files all;
    for (const auto& [id, file] : subject->contents().files) {
      all[id] = file.data;
    }
    return all;
  }

  Files restart() {
    subject.emplace(simulator.device(), FileSystemSubject::Options{config}).recover();
    EXPECT_EQ(subject->check(), std::nullopt);
    return files();
  }

  void damage(std::string_view part) {
    for (const RecordLayout& file : disk_layout(config)) {
      if (file.record_name == part) {
        simulator.poke(file.shape.base, ~simulator.peek(file.shape.base));
      }
    }
  }

  FileSystemConfig config;
  Simulator simulator;
  std::optional<FileSystemSubject> subject;
};

class FileSystemScheme : public testing::TestWithParam<Scheme> {};
INSTANTIATE_TEST_SUITE_P(All, FileSystemScheme,
                         testing::Values(Scheme::linked, Scheme::direct, Scheme::indexed,
                                         Scheme::integrated),
                         [](const auto& scheme) { return std::to_string(scheme.index); });

TEST_P(FileSystemScheme, ReleasedStorageWaitsForTheUpdate) {
  Machine machine({.scheme = GetParam(), .segments = 2, .segment_blocks = 2});
  machine.store(0, {1, 2, 3, 4});
  EXPECT_THROW(machine->insert(0, 1, 5), Refused);
  machine->prune(0, 1);
  EXPECT_THROW(machine->insert(0, 1, 5), Refused);
  EXPECT_EQ(machine.files(), (Files{{0, {1, 3, 4}}}));

  machine->update();
  machine->insert(0, 1, 5);
  EXPECT_EQ(machine.files(), (Files{{0, {1, 5, 3, 4}}}));
}

TEST_P(FileSystemScheme, RestartReclaimsTemporaryFiles) {
  Machine machine({.scheme = GetParam(), .segments = 1, .tables = 2});
  machine.store(0, {1});
  machine->open(1);
  machine->write(1, 0, 2);
  machine->update();
  EXPECT_EQ(machine.restart(), (Files{{0, {1}}}));
  machine.store(2, {3, 4, 5});
  EXPECT_EQ(machine.files(), (Files{{0, {1}}, {2, {3, 4, 5}}}));
}

TEST_P(FileSystemScheme, RestartDeletesBothFilesOfAStorageConflict) {
  Machine machine({.scheme = GetParam()});
  machine.store(0, {1, 2});
  machine.store(1, {3});
  machine->update();
  machine->volume().directory.put(2, machine->files().at(0));
  EXPECT_EQ(machine.restart(), (Files{{1, {3}}}));
}

TEST_P(FileSystemScheme, RestartDeletesAFileWhoseEntryIsWild) {
  for (const CatalogEntry entry : {CatalogEntry{0, 13}, CatalogEntry{0, ~Word{0}},
                                   CatalogEntry{12, 1}, CatalogEntry{kNullRecord, 1}}) {
    Machine machine({.scheme = GetParam()});
    machine.store(0, {1, 2});
    machine.store(1, {3});
    machine->update();
    machine->volume().directory.put(0, entry);
    EXPECT_EQ(machine.restart(), (Files{{1, {3}}}));
  }
}

TEST_P(FileSystemScheme, RestartDeletesTheEntriesOfADamagedPage) {
  Machine machine({.scheme = GetParam(), .entries_per_page = 2});
  for (const FileId file : {0U, 1U, 2U}) {
    machine.store(file, {file + 1});
  }
  machine->update();
  machine.damage("directory page");
  EXPECT_EQ(machine.restart(), (Files{{2, {3}}}));
}

TEST(FileSystem, RestartFallsBackPastEachDamagedCopy) {
  const char* const newest_first[] = {"map segment", "restart copy 3 map segment",
                                      "restart copy 2 map segment", "restart copy 1 map segment"};
  const std::size_t files_left[] = {2, 2, 1, 0};
  for (std::size_t damaged = 0; damaged <= 4; ++damaged) {
    Machine machine({.scheme = Scheme::integrated});
    for (const FileId file : {0U, 1U}) {
      machine.store(file, {file + 1});
      machine->update();
    }
    for (const char* part : std::span(newest_first).first(damaged)) {
      machine.damage(part);
    }
    if (damaged < 4) {
      EXPECT_EQ(machine.restart().size(), files_left[damaged]) << damaged;
    } else {
      EXPECT_THROW(machine.restart(), Unrecoverable);
    }
  }
}

// The drivers leave out most operations that the model would decline.
TEST_P(FileSystemScheme, DeclinesWhatTheModelDeclines) {
  Machine machine({.scheme = GetParam(), .segments = 32, .tables = 64, .table_entries = 64});
  const auto operations = FileSystemSubject::model({machine.config}).operations();
  DirectoryModel::State state;
  Random random(1);
  std::set<Status> seen;
  for (int step = 0; step < 3000; ++step) {
    const auto draw = [&] { return static_cast<std::int64_t>(random.below(3)); };
    const auto& row = operations[random.below(operations.size())];
    const DirectoryModel::Op op = row.make({draw(), draw(), step % 1000});
    const Reply reply = DirectoryModel::apply(state, op);
    ASSERT_EQ(machine.subject->apply(op), reply) << row.type.name;
    ASSERT_TRUE(DirectoryModel::agrees(state, machine.subject->contents())) << row.type.name;
    seen.insert(reply.status);
  }
  EXPECT_EQ(seen.size(), 6U);
}

DirectoryModel::State closed(const Files& files, std::vector<Block> accounted = {0, 1}) {
  DirectoryModel::State state{.accounted = std::move(accounted)};
  for (const auto& [id, data] : files) {
    state.files[id] = {data, true};
  }
  return state;
}

/// Since the update, file 0 was left alone and file 1 was written.
std::string broken_promise(const DirectoryModel::State& contents) {
  const std::array history{closed({{0, {1001}}, {1, {2001}}}), closed({{0, {1001}}, {1, {2002}}})};
  try {
    DirectoryModel{.files = 3, .blocks = 2}.after_recovery(history, contents);
    return "none";
  } catch (const BrokenPromise& broken) {
    return broken.kind();
  }
}

TEST(FileSystemModel, NamesEachBrokenPromise) {
  EXPECT_EQ(broken_promise(closed({{0, {1001}}, {1, {2001}}})), "none");
  EXPECT_EQ(broken_promise(closed({{0, {1001}}, {1, {1001}}})), "foreign-data");
  EXPECT_EQ(broken_promise(closed({{0, {1001}}, {1, {2003}}})), "stale-data");
  EXPECT_EQ(broken_promise(closed({{0, {1001}}, {1, {0}}})), "stale-data");
  EXPECT_EQ(broken_promise(closed({{0, {1001}}, {2, {}}})), "phantom-file");
  EXPECT_EQ(broken_promise(closed({{1, {2002}}})), "untouched-file");
  EXPECT_EQ(broken_promise(closed({{0, {}}})), "untouched-file");
  EXPECT_EQ(broken_promise(closed({{0, {1001}}}, {0})), "lost-storage");
  EXPECT_EQ(broken_promise(closed({{0, {1001}}}, {0, 1, 1})), "shared-storage");
  EXPECT_EQ(broken_promise({{{0, {{1001}, true, true}}}, {0, 1}}), "active-file");
}

TEST(FileSystemModel, CountsTheFilesLost) {
  take_reached();
  EXPECT_EQ(broken_promise(closed({{0, {1001}}, {1, {2002}}})), "none");
  EXPECT_EQ(take_reached(), ReachCounts{});
  EXPECT_EQ(broken_promise(closed({{0, {1001}}})), "none");
  EXPECT_EQ(take_reached(), (ReachCounts{{"files-lost", 1}}));
}

}  // namespace
}  // namespace cutpoint::file_system
