#include <gtest/gtest.h>
#include <sqlite3.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <filesystem>

#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/recovery_points/subject.hpp"

namespace cutpoint::recovery_points {
namespace {

using Kind = SnapshotModel::Kind;
using Op = SnapshotModel::Op;
using Script = std::vector<Op>;

/// The same operations on real SQLite. `ROLLBACK TO` is a restore that keeps its point. `RELEASE`
/// also drops the later savepoints, so an older point is discarded by forgetting its name.
class Savepoints {
 public:
  Savepoints() {
    sqlite3_open(":memory:", &database_);
    run("CREATE TABLE file(id INTEGER PRIMARY KEY, value INTEGER)");
  }
  ~Savepoints() { sqlite3_close(database_); }

  /// False if SQLite refuses.
  bool apply(const Op& op) {
    if (op.kind == Kind::write) {
      return run("REPLACE INTO file VALUES(" + std::to_string(op.number) + ", " +
                 std::to_string(++values_) + ")");
    }
    if (op.kind == Kind::establish) {
      names_.push_back("p" + std::to_string(++established_));
      return run("SAVEPOINT " + names_.back());
    }
    const std::string name = op.number < names_.size() ? names_[op.number] : "unknown";
    if (op.kind == Kind::restore) {
      if (!run("ROLLBACK TO " + name)) {
        return false;
      }
      names_.resize(op.number + 1);
      if (op.keep) {
        return true;
      }
    }
    if (op.number + 1 >= names_.size() && !run("RELEASE " + name)) {
      return false;
    }
    names_.erase(names_.begin() + op.number);
    return true;
  }

  Records records() {
    Records all{};
    const auto take_row = [](void* out, int, char** row, char**) {
      static_cast<Records*>(out)->at(std::stoul(row[0])) = static_cast<Word>(std::stoul(row[1]));
      return 0;
    };
    EXPECT_EQ(sqlite3_exec(database_, "SELECT * FROM file", take_row, &all, nullptr), SQLITE_OK);
    return all;
  }

  std::uint32_t point_count() const { return static_cast<std::uint32_t>(names_.size()); }

  void reset() {
    ASSERT_TRUE(sqlite3_get_autocommit(database_) != 0 || run("ROLLBACK"));
    ASSERT_TRUE(run("DELETE FROM file"));
    names_.clear();
    values_ = 0;
  }

 private:
  bool run(const std::string& sql) {
    return sqlite3_exec(database_, sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK;
  }

  sqlite3* database_ = nullptr;
  std::vector<std::string> names_;
  int values_ = 0;
  int established_ = 0;
};

/// Runs the script on both, and then restores each point that is left, newest first.
template <class Parts = LibraryParts>
bool agrees_with_sqlite(Options options, const Script& script) {
  static Savepoints sqlite;
  static Simulator unused({});
  sqlite.reset();
  options.max_points = kMaxPoints;
  RecoverySubject<Parts> subject(unused.device(), options);
  subject.format();
  const auto agrees_on = [&](const Op& op) {
    const bool done = subject.apply(op).status == SnapshotModel::Status::done;
    SnapshotModel::State contents;
    subject.contents(contents);
    return done == sqlite.apply(op) && contents.now.records == sqlite.records() &&
           contents.points.size() == sqlite.point_count();
  };
  bool agreed = std::all_of(script.begin(), script.end(), agrees_on);
  while (agreed && sqlite.point_count() > 0) {
    agreed = agrees_on({Kind::restore, sqlite.point_count() - 1, false});
  }
  return agreed;
}

/// Every script of `length` operations over two records that the model's own search would try.
void extend(std::size_t length, Script& script, const SnapshotModel::State& state,
            std::vector<Script>& all) {
  if (script.size() == length) {
    all.push_back(script);
    return;
  }
  const SnapshotModel model;
  Script choices = {{Kind::establish}};
  for (std::uint32_t number = 0; number < length; ++number) {
    choices.insert(choices.end(), {{Kind::write, number},
                                   {Kind::discard, number},
                                   {Kind::restore, number, true},
                                   {Kind::restore, number, false}});
  }
  for (const Op& op : choices) {
    if (model.worth_trying(state, op)) {
      SnapshotModel::State next = state;
      model.apply(next, op);
      script.push_back(op);
      extend(length, script, next, all);
      script.pop_back();
    }
  }
}

std::vector<Script> all_scripts(std::size_t length) {
  std::vector<Script> all;
  Script script;
  extend(length, script, {}, all);
  return all;
}

/// Some of its points do not exist.
Script random_script(Random& random) {
  const std::array kinds = {Kind::write,     Kind::write,   Kind::write,  Kind::establish,
                            Kind::establish, Kind::discard, Kind::restore};
  Script script(200);
  for (Op& op : script) {
    op = {kinds[random.below(kinds.size())], static_cast<std::uint32_t>(random.below(4)),
          random.chance(0.5)};
  }
  return script;
}

TEST(SqliteSavepoints, AgreeOnEveryScriptOfSixOperations) {
  const std::vector<Script> scripts = all_scripts(6);
  ASSERT_GT(scripts.size(), 729U) << "more than the scripts that only write and establish";
  for (std::size_t index = 0; index < scripts.size(); ++index) {
    ASSERT_TRUE(agrees_with_sqlite({.files = 1}, scripts[index])) << "script " << index;
  }
}

TEST(SqliteSavepoints, AgreeOnLongScriptsAndTheSubjectLeavesNothingBehind) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const auto open_files = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  const auto open_before = open_files();
  for (const RecoveryMode mode : {RecoveryMode::disjoint, RecoveryMode::inclusive}) {
    for (const FileKind file : {FileKind::memory, FileKind::disk}) {
      Random random(1);
      for (int round = 0; round < (mode == RecoveryMode::disjoint ? 20 : 2); ++round) {
        ASSERT_TRUE(agrees_with_sqlite({.mode = mode, .file = file}, random_script(random)));
      }
    }
  }
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
  EXPECT_EQ(open_files(), open_before);
}

TEST(SqliteSavepoints, DisagreeWithAFileThatRestoresNothing) {
  struct KeepsWrites : LibraryParts {
    struct File : RecoverableFile {
      using RecoverableFile::RecoverableFile;
      void restore(PointId /*point*/, AfterRestore /*after*/) override {}
    };
  };
  EXPECT_FALSE(agrees_with_sqlite<KeepsWrites>({}, {{Kind::establish}, {Kind::write}}));
}

}  // namespace
}  // namespace cutpoint::recovery_points
