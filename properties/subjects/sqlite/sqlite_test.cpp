#include <gtest/gtest.h>
#include <sqlite3.h>

#include "cutpoint/cutpoint.hpp"
#include "storage/recorder.hpp"

namespace cutpoint {
namespace {

constexpr Call kPut{0, {1, 8, 0}};
constexpr Call kTransaction{2, {0, 2, 600, 0}};

Value sqlite(const char* journal_mode, const Value& synchronous) {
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

  /// The directory's events and the syncs: Create, Remove, File sync and Directory sync.
  std::string outline() {
    const std::map<EventKind, std::string> letters{{EventKind::create, "C"},
                                                   {EventKind::remove, "R"},
                                                   {EventKind::sync_file, "F"},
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
  testing::Recorder recorder;
  std::unique_ptr<ReferenceModel> oracle = target->make_oracle();
  std::unique_ptr<RunningSubject> instance = target->make_instance();
};

std::string outline_of_commit(const char* journal_mode, const Value& synchronous) {
  Session session(sqlite(journal_mode, synchronous));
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
    Session alone(sqlite(mode, "FULL"));
    alone.apply(kTransaction);
    Session interrupted(sqlite(mode, "FULL"));
    alone.recorder.set_recording(false);
    alone.apply(kPut);
    interrupted.apply(kTransaction);
    EXPECT_EQ(alone.hash_of_writes(), interrupted.hash_of_writes()) << mode;
  }
}

TEST(Sqlite, StoppingWritesNothing) {
  Session session(sqlite("WAL", "FULL"));
  session.apply(kTransaction);
  session.recorder.begin();
  session.instance->stop();
  EXPECT_EQ(session.recorder.trace().size(), 0U);
}

TEST(Sqlite, RefusesATransactionOnlyOnAFullDisk) {
  Session roomy(sqlite("DELETE", "FULL"));
  roomy.apply(kTransaction);
  roomy.oracle->begin(kTransaction);
  EXPECT_FALSE(roomy.instance->may_refuse(*roomy.oracle));

  Session full(sqlite("DELETE", "FULL"), 3072);
  EXPECT_THROW(full.apply(kTransaction), Refused);
  EXPECT_TRUE(full.instance->may_refuse(*full.oracle));
  full.instance->observe();
  EXPECT_EQ(full.instance->describe_observed(), "[]");
}

/// In defensive mode, SQLite ignores a request for journal_mode=OFF.
int be_defensive(sqlite3* connection, char** /*error*/, const sqlite3_api_routines* /*api*/) {
  return sqlite3_db_config(connection, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
}

TEST(Sqlite, DoesNotRunInAJournalModeThatWasNotAskedFor) {
  EXPECT_NO_THROW(Session(sqlite("OFF", "FULL")));
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(&be_defensive));
  std::string error;
  try {
    const Session session(sqlite("OFF", "FULL"));
  } catch (const std::runtime_error& thrown) {
    error = thrown.what();
  }
  sqlite3_reset_auto_extension();
  EXPECT_EQ(error, "the journal mode is delete, not OFF");
}

TEST(Sqlite, RejectsSettingsThatSqliteWouldIgnore) {
  EXPECT_THROW(load_subject(sqlite("WALL", "FULL")), InputError);
  EXPECT_THROW(load_subject(sqlite("WAL", 4)), InputError);
  EXPECT_THROW(load_subject(sqlite("WAL", "FULL").set("page_size", 1000)), InputError);
}

}  // namespace
}  // namespace cutpoint
