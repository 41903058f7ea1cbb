// Taylor and Wright's Table I: what establish, discard and restore cost on files of three sizes.

#include <sqlite3.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <functional>

#include "measure.hpp"
#include "papers/recovery/recoverable_file.hpp"

namespace cutpoint::bench {
namespace {

constexpr std::uint32_t kWords = 21;
constexpr std::array<std::uint32_t, 3> kSizes = {50, 5'000, 500'000};
constexpr RecordId kWrites = 20;  // in each region, to the same records whatever the size
constexpr std::size_t kSamples = 51;
constexpr int kRounds = 7;

using Clock = std::chrono::steady_clock;
using Record = std::array<Word, kWords>;

enum Step : std::uint8_t { kEstablish, kDiscard, kRestore };
using Costs = std::array<double, 3>;  // microseconds for each step
using Row = std::array<Costs, kSizes.size()>;

/// Lies in shared memory, because an inclusive restore ends in another process.
class Stopwatch {
 public:
  void start() { started_ = Clock::now(); }
  void stop(Step step, std::size_t sample) {
    times_[step][sample] =
        std::chrono::duration<double, std::micro>(Clock::now() - started_).count();
  }
  double median(std::size_t step) {
    std::sort(times_[step].begin(), times_[step].end());
    return times_[step][kSamples / 2];
  }

 private:
  Clock::time_point started_;
  std::array<std::array<double, kSamples>, 3> times_{};
};

Stopwatch& stopwatch() {
  static auto* shared = new (mmap(nullptr, sizeof(Stopwatch), PROT_READ | PROT_WRITE,
                                  MAP_SHARED | MAP_ANONYMOUS, -1, 0)) Stopwatch;
  return *shared;
}

/// The sizes take turns, and each keeps its least median.
Row measure(const std::function<void(std::size_t size_index)>& take_samples) {
  Row row{};
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t size = 0; size < kSizes.size(); ++size) {
      take_samples(size);
      for (std::size_t step = 0; step < row[size].size(); ++step) {
        const double median = stopwatch().median(step);
        row[size][step] = round == 0 ? median : std::min(row[size][step], median);
      }
    }
  }
  return row;
}

void write_records(RecordStore& store, RecordId count, std::size_t value) {
  Record record{};
  record.fill(static_cast<Word>(value));
  for (RecordId id = 0; id < count; ++id) {
    store.write(id, record);
  }
}

void sample_library(RecoveryMode mode, RecordStore& base) {
  RecoveryPoints points(mode);
  RecoverableFile file(points, base);
  Stopwatch& watch = stopwatch();
  for (std::size_t sample = 0; sample < kSamples; ++sample) {
    watch.start();
    const PointId discarded = points.establish().point;
    watch.stop(kEstablish, sample);
    write_records(file, kWrites, sample);
    watch.start();
    points.discard(discarded);
    watch.stop(kDiscard, sample);

    const Established restored = points.establish();
    if (restored.restore_count == 0) {
      write_records(file, kWrites, ~sample);
      watch.start();
      points.restore(restored.point, AfterRestore::discard);
    }
    watch.stop(kRestore, sample);
  }
}

/// Each size gets a process of its own, so that `fork` copies no other file.
template <class MakeStore>
Row measure_library(RecoveryMode mode, const MakeStore& make_store) {
  stopwatch();
  return measure([&](std::size_t size) {
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0) {
      sample_library(mode, *make_store(kSizes[size]));
      _exit(0);
    }
    int status = -1;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0) {
      throw std::runtime_error("a measuring process failed");
    }
  });
}

template <class Store>
std::unique_ptr<RecordStore> filled(std::uint32_t records) {
  auto store = std::make_unique<Store>(kWords, records);
  write_records(*store, records, 1);
  return store;
}

std::unique_ptr<RecordStore> on_disk(std::uint32_t records) {
  const std::string path =
      std::filesystem::temp_directory_path() / fmt::format("cutpoint-bench-{}", getpid());
  auto store = std::make_unique<DiskStore>(path, kWords, records);
  std::filesystem::remove(path);
  return store;
}

class Savepoints {
 public:
  explicit Savepoints(std::uint32_t records) {
    sqlite3_open(":memory:", &database_);
    run(prepare("CREATE TABLE file(id INTEGER PRIMARY KEY, words BLOB)"));
    run(
        prepare(fmt::format("WITH RECURSIVE n(id) AS (SELECT 0 UNION ALL SELECT id + 1 FROM n "
                            "LIMIT {}) INSERT INTO file SELECT id, zeroblob({}) FROM n",
                            records, sizeof(Record))));
    update_ = prepare("UPDATE file SET words = ?1 WHERE id = ?2");
    savepoint_ = prepare("SAVEPOINT p");
    release_ = prepare("RELEASE p");
    roll_back_ = prepare("ROLLBACK TO p");
  }
  Savepoints(const Savepoints&) = delete;
  Savepoints& operator=(const Savepoints&) = delete;
  ~Savepoints() {
    while (sqlite3_stmt* statement = sqlite3_next_stmt(database_, nullptr)) {
      sqlite3_finalize(statement);
    }
    sqlite3_close(database_);
  }

  void take_samples() {
    Stopwatch& watch = stopwatch();
    for (std::size_t sample = 0; sample < kSamples; ++sample) {
      watch.start();
      run(savepoint_);
      watch.stop(kEstablish, sample);
      write(sample);
      watch.start();
      run(release_);
      watch.stop(kDiscard, sample);

      run(savepoint_);
      write(~sample);
      watch.start();
      run(roll_back_);
      run(release_);
      watch.stop(kRestore, sample);
    }
  }

 private:
  sqlite3_stmt* prepare(const std::string& sql) {
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(database_, sql.c_str(), -1, &statement, nullptr);
    return statement;
  }
  void run(sqlite3_stmt* statement) {
    if (sqlite3_step(statement) != SQLITE_DONE) {
      throw std::runtime_error(sqlite3_errmsg(database_));
    }
    sqlite3_reset(statement);
  }
  void write(std::size_t value) {
    Record record{};
    record.fill(static_cast<Word>(value));
    for (RecordId id = 0; id < kWrites; ++id) {
      sqlite3_bind_blob(update_, 1, record.data(), sizeof record, SQLITE_STATIC);
      sqlite3_bind_int64(update_, 2, id);
      run(update_);
    }
  }

  sqlite3* database_ = nullptr;
  sqlite3_stmt* update_;
  sqlite3_stmt* savepoint_;
  sqlite3_stmt* release_;
  sqlite3_stmt* roll_back_;
};

Row measure_sqlite() {
  std::array<Savepoints, kSizes.size()> databases = {Savepoints(kSizes[0]), Savepoints(kSizes[1]),
                                                     Savepoints(kSizes[2])};
  return measure([&](std::size_t size) { databases[size].take_samples(); });
}

void run() {
  std::vector<std::pair<std::string, Row>> rows;
  for (const RecoveryMode mode : {RecoveryMode::disjoint, RecoveryMode::inclusive}) {
    const std::string name = mode == RecoveryMode::disjoint ? "disjoint, " : "inclusive, ";
    rows.emplace_back(name + "memory", measure_library(mode, filled<MemoryStore>));
    if (mode == RecoveryMode::inclusive) {
      rows.emplace_back(name + "shared memory", measure_library(mode, filled<SharedMemoryStore>));
    }
    rows.emplace_back(name + "disk", measure_library(mode, on_disk));
  }
  const std::size_t library_rows = rows.size();
  rows.emplace_back("SQLite savepoints, memory", measure_sqlite());

  fmt::print("Recovery points: microseconds, with {} records of {} words written in each region\n",
             kWrites, kWords);
  fmt::print("  {:<28}{:>8}{:>12}{:>12}{:>12}\n", "", "records", "establish", "discard", "restore");
  for (const auto& [name, row] : rows) {
    for (std::size_t size = 0; size < kSizes.size(); ++size) {
      fmt::print("  {:<28}{:>8}{:>12.2f}{:>12.2f}{:>12.2f}\n", size == 0 ? name : "", kSizes[size],
                 row[size][kEstablish], row[size][kDiscard], row[size][kRestore]);
    }
  }
  for (const auto& [name, row] : std::span(rows).first(library_rows)) {
    for (const Step step : {kDiscard, kRestore}) {
      for (std::size_t size = 1; size < kSizes.size(); ++size) {
        print_at_most(
            fmt::format("{}: {} on {} records / on {}", name,
                        step == kDiscard ? "discard" : "restore", kSizes[size], kSizes[0]),
            row[size][step] / row[0][step], 1.5);
      }
    }
  }
}

}  // namespace
}  // namespace cutpoint::bench

int main() { cutpoint::bench::run(); }
