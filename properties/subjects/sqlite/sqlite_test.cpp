#include <gtest/gtest.h>
#include <sqlite3.h>

#include "cutpoint/cutpoint.hpp"
#include "cutpoint/subjects/sqlite/vfs.hpp"
#include "storage/recorder.hpp"
#include "support/harness.hpp"

namespace cutpoint {
namespace {

constexpr Call kPut{0, {1, 8, 0}};
constexpr Call kTransaction{2, {0, 2, 600, 0}};

Value database(const char* journal_mode, const Value& synchronous) {
  return Value::object()
      .set("type", "sqlite")
      .set("journal_mode", journal_mode)
      .set("synchronous", synchronous);
}

/// A formatted database, whose later events are recorded.
struct Session {
  explicit Session(const Value& subject, std::uint64_t disk_size = 1U << 20U)
      : target(load_subject(subject)), recorder({.type = StorageType::disk, .size = disk_size}) {
    instance->start(recorder.device());
    instance->format();
    recorder.begin();
  }

  void apply(const Call& call) {
    oracle->begin(call);
    instance->apply(*oracle);
    oracle->acknowledge();
  }

  /// The directory's events and the syncs: Create, Remove, Fdatasync of a file and Directory sync.
  std::string outline() {
    const std::map<EventKind, std::string> letters{{EventKind::create, "C"},
                                                   {EventKind::remove, "R"},
                                                   {EventKind::sync_data, "F"},
                                                   {EventKind::sync_directory, "D"}};
    std::string text;
    for (const EventKind kind : recorder.kinds()) {
      text += letters.contains(kind) ? letters.at(kind) : "";
    }
    return text;
  }

  std::uint64_t hash_of_writes() {
    std::uint64_t hash = 0;
    for (std::size_t index = 0; index < recorder.trace().size(); ++index) {
      hash = hash_bytes(recorder.trace().data(recorder.trace()[index]), hash);
    }
    return hash;
  }

  std::shared_ptr<const SubjectFactory> target;
  test::Recorder recorder;
  std::unique_ptr<ReferenceModel> oracle = target->make_oracle();
  std::unique_ptr<RunningSubject> instance = target->make_instance();
};

std::string outline_of_commit(const char* journal_mode, const Value& synchronous) {
  Session session(database(journal_mode, synchronous));
  session.apply(kPut);
  return session.outline();
}

// The expected syncs and removals are those that the sqlite3 shell, 3.40, makes on real files.
TEST(Sqlite, SyncsWhereTheUnixVfsDoes) {
  EXPECT_EQ(outline_of_commit("DELETE", "EXTRA"), "CFDFFRD");
  EXPECT_EQ(outline_of_commit("delete", "Full"), "CFDFFR");
  EXPECT_EQ(outline_of_commit("DELETE", 1), "CFDFR");
  EXPECT_EQ(outline_of_commit("DELETE", "OFF"), "CR");
  EXPECT_EQ(outline_of_commit("WAL", "FULL"), "F");
  EXPECT_EQ(outline_of_commit("WAL", "NORMAL"), "");
}

TEST(Sqlite, WritesTheSameBytesWhateverElseRunsInTheProcess) {
  for (const char* mode : {"DELETE", "WAL"}) {
    Session alone(database(mode, "FULL"));
    alone.apply(kTransaction);
    Session interrupted(database(mode, "FULL"));
    alone.recorder.set_recording(false);
    alone.apply(kPut);
    interrupted.apply(kTransaction);
    EXPECT_EQ(alone.hash_of_writes(), interrupted.hash_of_writes()) << mode;
  }
}

TEST(Sqlite, StoppingWritesNothing) {
  Session session(database("WAL", "FULL"));
  session.apply(kTransaction);
  session.recorder.begin();
  session.instance->stop();
  EXPECT_EQ(session.recorder.trace().size(), 0U);
}

TEST(Sqlite, RefusesATransactionOnlyOnAFullDisk) {
  Session roomy(database("DELETE", "FULL"));
  roomy.apply(kTransaction);
  roomy.oracle->begin(kTransaction);
  EXPECT_FALSE(roomy.instance->may_refuse(*roomy.oracle));

  Session full(database("DELETE", "FULL"), 3072);
  EXPECT_THROW(full.apply(kTransaction), Refused);
  EXPECT_TRUE(full.instance->may_refuse(*full.oracle));
  full.instance->observe();
  EXPECT_EQ(full.instance->describe_observed(), "[]");
}

TEST(Sqlite, OpensATemporaryFileWhenItIsGivenNoName) {
  test::Recorder recorder({.type = StorageType::disk});
  sqlite::Vfs vfs(recorder.device());
  const sqlite::Vfs::InUse in_use(vfs);
  sqlite3* connection = nullptr;
  ASSERT_EQ(sqlite3_open("", &connection), SQLITE_OK);
  recorder.begin();
  // A temporary database gets its file when it outgrows the cache.
  EXPECT_EQ(sqlite3_exec(connection,
                         "PRAGMA cache_size=1; CREATE TABLE t(v);"
                         "INSERT INTO t VALUES(randomblob(200000)); SELECT hex(v) FROM t",
                         nullptr, nullptr, nullptr),
            SQLITE_OK);
  sqlite3_close(connection);
  EXPECT_GT(recorder.trace().size(), 10U);
  EXPECT_TRUE(Disk(recorder.device()).list().empty());
}

TEST(Sqlite, SeedsItsRandomBytesFromTheHeadersOfItsFilesAlone) {
  const auto draw = [](std::uint64_t changed) {
    test::Recorder recorder({.type = StorageType::disk});
    const Disk disk(recorder.device());
    Bytes wal(2048);
    wal.at(changed) = 1;
    disk.write(disk.create("db-wal"), 0, wal);
    sqlite::Vfs vfs(disk);
    const sqlite::Vfs::InUse in_use(vfs);
    std::uint64_t salt = 0;
    sqlite3_randomness(sizeof salt, &salt);
    return salt;
  };
  EXPECT_NE(draw(16), draw(20));  // the two salts of a WAL
  EXPECT_EQ(draw(600), draw(1600));
}

TEST(Sqlite, ReportsAFailedCallOrGetsPastItAsTheUnixVfsDoes) {
  const auto outcome = [](std::uint32_t call, CallError error) -> std::string {
    Session session(database("DELETE", "EXTRA"));
    const std::array planned{FailedCall{0, call, error}};
    session.recorder.failing_calls() = {.counting = true, .planned = planned};
    try {
      session.apply(kPut);
    } catch (const IoError& thrown) {
      session.instance->observe();
      return thrown.what() + (" " + session.instance->describe_observed());
    } catch (const Refused& thrown) {
      return thrown.what();
    }
    return session.recorder.failing_calls().injected == 1 ? "committed" : "no call failed";
  };
  // The first call creates the journal, and the second writes its header.
  EXPECT_EQ(outcome(1, CallError::enospc), "unable to open database file []");
  EXPECT_EQ(outcome(2, CallError::eio), "disk I/O error []");
  EXPECT_EQ(outcome(2, CallError::enospc), "database or disk is full");
  EXPECT_EQ(outcome(2, CallError::short_write), "committed");
}

/// In defensive mode, SQLite ignores a request for journal_mode=OFF.
int be_defensive(sqlite3* connection, char** /*error*/, const sqlite3_api_routines* /*api*/) {
  return sqlite3_db_config(connection, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
}

TEST(Sqlite, DoesNotRunInAJournalModeThatWasNotAskedFor) {
  EXPECT_NO_THROW(Session(database("OFF", "FULL")));
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(&be_defensive));
  std::string error;
  try {
    const Session session(database("OFF", "FULL"));
  } catch (const std::runtime_error& thrown) {
    error = thrown.what();
  }
  sqlite3_reset_auto_extension();
  EXPECT_EQ(error, "the journal mode is delete, not OFF");
}

TEST(Sqlite, ASecondFormatNeedsNoProcessOfItsOwn) {
  const Result result = test::check_json(R"({"subject": {"type": "sqlite"},
    "property": "crash-recovery", "faults": {"in_format": true},
    "search": {"max_ops": 1, "keys": 1}})");
  EXPECT_EQ(result.verdict, Verdict::holds);
  EXPECT_TRUE(result.tally.exercised.has(Exercise::in_format));
  EXPECT_EQ(result.notes, std::vector<std::string>());
}

TEST(Sqlite, RejectsSettingsThatSqliteWouldIgnore) {
  EXPECT_THROW(load_subject(database("WALL", "FULL")), InputError);
  EXPECT_THROW(load_subject(database("WAL", 4)), InputError);
  EXPECT_THROW(load_subject(database("WAL", "FULL").set("page_size", 1000)), InputError);
}

}  // namespace
}  // namespace cutpoint
