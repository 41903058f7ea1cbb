// SQLite reaches the engine in two ways that share no code: by its VFS, and by the tracer.

#include <fmt/core.h>

#include "tracer/user.hpp"

namespace cutpoint::test {
namespace {

struct SqliteSetting {
  std::string journal_mode;
  std::string synchronous;
  bool durable;
  std::string faults;
  std::string verdict;
  int max_ops = 2;
};

class SqliteCommand : public UserTest, public testing::WithParamInterface<SqliteSetting> {
 protected:
  std::string verdict_of(const std::string& subject) const {
    home_.write("spec.json", fmt::format(R"({{"subject": {}, "property": "crash-recovery",
        "storage": {{"type": "disk", "profile": "posix"}}, "faults": {},
        "search": {{"max_ops": {}, "keys": 1}}}})",
                                         subject, GetParam().faults, GetParam().max_ops));
    return verdict(shell("cutpoint check --allow-commands --no-shrink --json --jobs 1 spec.json"));
  }
};

TEST_P(SqliteCommand, AgreesWithTheBuiltInSubject) {
  const SqliteSetting& setting = GetParam();
  const std::string sqlite3 = fmt::format(
      R"(sqlite3 db 'pragma page_size = 512; pragma journal_mode = {}; pragma synchronous = {}')",
      setting.journal_mode, setting.synchronous);
  EXPECT_EQ(verdict_of(fmt::format(R"json({{"type": "program", "durable": {1},
      "setup": "{0} 'create table t(key integer primary key, value)'",
      "show": "{0} 'select * from t; pragma integrity_check'",
      "operations": [
        {{"name": "put", "run": "{0} \"replace into t values($key, printf('%.*c', $size, 'a'))\"",
          "parameters": [{{"name": "key", "key": true}}, {{"name": "size", "values": ["700"]}}]}},
        {{"name": "delete", "run": "{0} \"delete from t where key = $key\"",
          "parameters": [{{"name": "key", "key": true}}]}}]}})json",
                                   sqlite3, setting.durable)),
            setting.verdict);
  EXPECT_EQ(
      verdict_of(fmt::format(
          R"({{"type": "sqlite", "journal_mode": "{}", "synchronous": "{}", "durability": "{}"}})",
          setting.journal_mode, setting.synchronous, setting.durable ? "on_return" : "on_sync")),
      setting.verdict);
}

const std::string kReorder = R"({"reorder": true, "max_pending": 5})";

INSTANTIATE_TEST_SUITE_P(Settings, SqliteCommand,
                         testing::Values(SqliteSetting{"DELETE", "EXTRA", true, kReorder, "holds"},
                                         SqliteSetting{"DELETE", "FULL", true, kReorder, "fails"},
                                         SqliteSetting{"DELETE", "FULL", false, kReorder, "holds"},
                                         SqliteSetting{"DELETE", "OFF", false, kReorder, "fails"},
                                         SqliteSetting{"DELETE", "OFF", true, "{}", "holds"},
                                         SqliteSetting{"OFF", "FULL", true, "{}", "fails"},
                                         SqliteSetting{"WAL", "FULL", true, kReorder, "holds", 1}));

}  // namespace
}  // namespace cutpoint::test
