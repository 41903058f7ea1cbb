#include <fmt/core.h>

#include <bit>

#include "cutpoint/cutpoint.hpp"
#include "cutpoint/subjects/sqlite/table_model.hpp"
#include "cutpoint/subjects/sqlite/vfs.hpp"

namespace cutpoint::sqlite {
namespace {

constexpr std::array<std::string_view, 6> kJournalModes{"DELETE", "TRUNCATE", "PERSIST",
                                                        "MEMORY", "WAL",      "OFF"};
/// In the order of SQLite's numbers for them.
constexpr std::array<std::string_view, 4> kSyncLevels{"OFF", "NORMAL", "FULL", "EXTRA"};
constexpr std::size_t kFull = 2;

/// The system's SQLite, unmodified, with one table of blobs.
class Database {
 public:
  using Model = TableModel;

  struct Options {
    std::string_view journal_mode;
    std::size_t synchronous;
    Durability durability;
    std::uint32_t page_size;
  };

  static Options configure(Settings& settings) {
    const Options options{
        kJournalModes.at(settings.index("journal_mode", kJournalModes, 0, "as in SQLite")),
        read_synchronous(settings),
        settings.choice<Durability>(
            "durability", {{"on_return", Durability::on_return}, {"on_sync", Durability::on_sync}},
            "on_sync lets a crash lose whole commits, back to the last sync operation"),
        settings.integer<std::uint32_t>("page_size", 512, {512, 65536}, "a power of two")};
    if (!std::has_single_bit(options.page_size)) {
      settings.reject("page_size", "must be a power of two");
    }
    return options;
  }

  static Traits traits(const Options& options) {
    return {.summary = "SQLite, unmodified, through a VFS on the simulated disk",
            .storage = {.type = StorageType::disk, .size = std::uint64_t{8192} * options.page_size},
            .durability = options.durability};
  }

  static Model model(const Options& options) {
    return {options.page_size, options.journal_mode == "WAL",
            options.durability == Durability::on_sync};
  }

  Database(Disk disk, const Options& options) : disk_(disk), options_(options), vfs_(disk) {}

  // The machine has stopped, so closing must not checkpoint or roll back.
  ~Database() {
    vfs_.power_off();
    sqlite3_close(connection_);
  }

  void format() {
    const Vfs::InUse in_use(vfs_);
    open(SQLITE_OPEN_CREATE);
    execute(fmt::format("PRAGMA page_size={}", options_.page_size));
    set_modes();
    execute("CREATE TABLE t(k INTEGER PRIMARY KEY, v BLOB)");
    if (options_.durability == Durability::on_sync) {
      disk_.sync_all();  // the commits that may be lost are those after the table was made
    }
  }

  /// SQLite rolls back a hot journal, or reads the WAL, when it first needs the schema.
  void recover() {
    const Vfs::InUse in_use(vfs_);
    open(0);
    set_modes();
  }

  void apply(const Model::Op& op) {
    const Vfs::InUse in_use(vfs_);
    switch (op.kind) {
      case Model::Kind::commit:
        commit(op.changes);
        break;
      case Model::Kind::checkpoint:
        expect_ok(sqlite3_wal_checkpoint(connection_, nullptr));
        break;
      case Model::Kind::sync:
        disk_.sync_all();
        break;
    }
  }

  /// Only when the disk could not take a journal of the whole database beside the new rows.
  bool may_refuse(const Model::State& /*before*/, const Model::Op& op) const {
    std::uint64_t needed = 0;
    for (const std::string& name : disk_.list()) {
      needed += disk_.size(disk_.open(name).value());
    }
    for (const MapModel::Op& change : op.changes) {
      needed += change.value.size() + std::uint64_t{4} * options_.page_size;
    }
    return 3 * needed > disk_.geometry().size;
  }

  Model::State contents() {
    const Vfs::InUse in_use(vfs_);
    Model::State rows;
    const Statement select = prepare("SELECT k, v FROM t");
    while (step(select)) {
      const auto key = static_cast<Key>(sqlite3_column_int64(select.get(), 0));
      const auto* value = static_cast<const std::uint8_t*>(sqlite3_column_blob(select.get(), 1));
      if (!rows.try_emplace(key, value, value + sqlite3_column_bytes(select.get(), 1)).second) {
        throw Unrecoverable(fmt::format("two rows have the key {}", key));
      }
    }
    return rows;
  }

  Finding check() {
    try {
      if (connection_ == nullptr) {
        recover();  // SQLite cannot read a database without recovering it
      }
      const Vfs::InUse in_use(vfs_);
      const std::string verdict = ask("PRAGMA integrity_check(1)");
      return verdict == "ok" ? Finding() : "integrity_check: " + verdict;
    } catch (const Unrecoverable& error) {
      return error.what();
    }
  }

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

  static std::size_t read_synchronous(Settings& settings) {
    const Value* given = settings.find("synchronous");
    if (given != nullptr && given->type() == Value::Type::integer) {
      return settings.integer("synchronous", kFull, {0, kSyncLevels.size() - 1});
    }
    return settings.index("synchronous", kSyncLevels, kFull, "as in SQLite");
  }

  void open(int flags) {
    expect_ok(sqlite3_open_v2("db", &connection_,
                              flags | SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr));
  }

  void set_modes() {
    execute(fmt::format("PRAGMA synchronous={}", options_.synchronous));
    // SQLite keeps its old mode, with no error, where it cannot have the one asked for.
    const std::string wanted(options_.journal_mode);
    const std::string mode = ask("PRAGMA journal_mode=" + wanted);
    if (sqlite3_stricmp(mode.c_str(), wanted.c_str()) != 0) {
      throw std::runtime_error(fmt::format("the journal mode is {}, not {}", mode, wanted));
    }
  }

  /// The one value that a pragma gives.
  std::string ask(const std::string& sql) {
    const Statement statement = prepare(sql.c_str());
    std::string answer;
    while (step(statement)) {
      answer = reinterpret_cast<const char*>(sqlite3_column_text(statement.get(), 0));
    }
    return answer;
  }

  void commit(const std::vector<MapModel::Op>& changes) {
    execute("BEGIN");
    try {
      for (const MapModel::Op& change : changes) {
        change_row(change);
      }
      execute("COMMIT");
    } catch (const std::runtime_error&) {
      if (sqlite3_get_autocommit(connection_) == 0) {
        execute("ROLLBACK");
      }
      throw;
    }
  }

  void change_row(const MapModel::Op& change) {
    const bool put = change.kind == MapModel::Kind::put;
    const Statement statement =
        prepare(put ? "REPLACE INTO t VALUES(?, ?)" : "DELETE FROM t WHERE k = ?");
    expect_ok(sqlite3_bind_int64(statement.get(), 1, change.key));
    if (put) {
      // A null pointer would bind NULL in place of an empty blob.
      const void* bytes = change.value.empty() ? static_cast<const void*>("") : change.value.data();
      expect_ok(sqlite3_bind_blob64(statement.get(), 2, bytes, change.value.size(), nullptr));
    }
    step(statement);
  }

  void execute(const std::string& sql) {
    expect_ok(sqlite3_exec(connection_, sql.c_str(), nullptr, nullptr, nullptr));
  }

  Statement prepare(const char* sql) {
    sqlite3_stmt* statement = nullptr;
    expect_ok(sqlite3_prepare_v2(connection_, sql, -1, &statement, nullptr));
    return {statement, sqlite3_finalize};
  }

  /// True if it gave a row.
  bool step(const Statement& statement) {
    const int status = sqlite3_step(statement.get());
    if (status != SQLITE_ROW && status != SQLITE_DONE) {
      expect_ok(status);
    }
    return status == SQLITE_ROW;
  }

  void expect_ok(int status) {
    const bool call_failed = vfs_.take_failure();
    if (status == SQLITE_FULL) {
      throw Refused(sqlite3_errmsg(connection_));
    }
    if (status != SQLITE_OK && call_failed) {
      throw IoError(sqlite3_errmsg(connection_));
    }
    if (status != SQLITE_OK) {
      throw Unrecoverable(sqlite3_errmsg(connection_));
    }
  }

  Disk disk_;
  Options options_;
  Vfs vfs_;
  sqlite3* connection_ = nullptr;
};

CUTPOINT_SUBJECT("sqlite", Database);

}  // namespace
}  // namespace cutpoint::sqlite
