#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>

#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/recovery/bit_vector.hpp"
#include "papers/recovery/helpers.hpp"
#include "papers/recovery/recoverable_copy.hpp"
#include "papers/recovery/recovery_block.hpp"

namespace cutpoint::test {
namespace {

using Kind = RecoveryError::Kind;
using Points = std::vector<PointId>;

/// While it lives, writes past `bytes` of any file fail, as they do on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  sighandler_t handler_;
  rlimit before_{};
};

struct LoggedObject : RecoverableObject {
  static std::string name(PointId point) { return std::to_string(static_cast<int>(point)); }

  void establish(PointId point) override {
    if (refuses) {
      throw std::bad_alloc();
    }
    log += "e" + name(point) + " ";
  }
  void restore(PointId point, AfterRestore after) override {
    log += "r" + name(point) + (after == AfterRestore::keep ? "k " : "d ");
  }
  void discard(PointId point, PointId preceding) override {
    log += "d" + name(point) + ">" + name(preceding) + " ";
  }

  std::string log;
  bool refuses = false;
};

struct InMemory : ::testing::Test {
  RecoveryPoints points{RecoveryMode::disjoint, 5};
  MemoryStore base{3, 4};
  RecoverableFile file{points, base};
};

struct OnDisk : ::testing::Test {
  static constexpr rlim_t kRecordBytes = 4 * kWordSize;

  Scratch folder;
  RecoveryPoints points;
  DiskStore base{folder.path("records"), 4, 100};
  RecoverableFile file{points, base, {.records_in_memory = 0}};
};

TEST_F(InMemory, Figure2ChainsARecordWrittenUnderPoints2And5) {
  put(file, 1, 100);
  for (Word number = 1; number <= 5; ++number) {
    points.establish();
    if (number == 2 || number == 5) {
      put(file, 1, number);
      put(file, 1, 100 + number);
    }
  }
  EXPECT_EQ(file.chain(1), (Points{PointId{5}, PointId{2}}));
  EXPECT_EQ(file.chain(0), Points{});
  EXPECT_EQ(get(file, 1), 105U);
  EXPECT_EQ(get_prior(file, PointId{5}, 1), 102U);
  EXPECT_EQ(get_prior(file, PointId{2}, 1), 100U);
  EXPECT_EQ(get(base, 1), 100U);

  points.discard(PointId{2});
  EXPECT_EQ(file.chain(1), (Points{PointId{5}, PointId{1}}));
  points.discard(PointId{1});
  EXPECT_EQ(file.chain(1), Points{PointId{5}});
  EXPECT_EQ(get(base, 1), 102U);
}

TEST_F(InMemory, BadCallsAreRefusedAndChangeNothing) {
  points.discard(points.establish().point);
  for (Word value = 1; value <= 5; ++value) {
    points.establish();
    put(file, 0, value);
  }
  EXPECT_EQ(refusal_of([&] { points.establish(); }), Kind::too_many_points);
  for (const PointId bad : {PointId::none, PointId{1}, PointId{7}}) {
    EXPECT_EQ(refusal_of([&] { points.restore(bad, AfterRestore::keep); }), Kind::unknown_point);
    EXPECT_EQ(refusal_of([&] { points.discard(bad); }), Kind::unknown_point);
    EXPECT_EQ(refusal_of([&] { get_prior(file, bad, 0); }), Kind::unknown_point);
  }
  EXPECT_EQ(refusal_of([&] { put(file, 4, 9); }), Kind::misuse);
  EXPECT_EQ(refusal_of([&] { file.write(0, std::vector<Word>(2)); }), Kind::misuse);
  EXPECT_EQ(refusal_of([&] { MemoryStore(0, 1); }), Kind::misuse);
  EXPECT_EQ(points.active().size(), 5U);
  EXPECT_EQ(get(file, 0), 5U);
}

TEST_F(InMemory, TheFlagChoosesHowInterveningPointsAreDropped) {
  LoggedObject by_discard;
  LoggedObject by_restore;
  const RecoveryPoints::Registration first(points, by_discard, DropBy::discard);
  const RecoveryPoints::Registration second(points, by_restore, DropBy::restore);
  const PointId oldest = points.establish().point;
  points.establish();
  points.establish();
  points.restore(oldest, AfterRestore::keep);
  points.discard(oldest);
  EXPECT_EQ(by_discard.log, "e1 e2 e3 d3>2 d2>1 r1k d1>0 ");
  EXPECT_EQ(by_restore.log, "e1 e2 e3 r3d r2d r1k d1>0 ");
  EXPECT_EQ(refusal_of([&] { RecoveryPoints::Registration again(points, by_discard); }),
            Kind::misuse);
}

TEST_F(InMemory, AnObjectThatCannotEstablishLeavesNoPoint) {
  LoggedObject willing;
  LoggedObject refusing;
  refusing.refuses = true;
  const RecoveryPoints::Registration first(points, willing);
  const RecoveryPoints::Registration second(points, refusing);
  EXPECT_THROW(points.establish(), std::bad_alloc);
  EXPECT_EQ(willing.log, "e1 d1>0 ");
  EXPECT_TRUE(points.active().empty());
  put(file, 0, 1);
  EXPECT_EQ(get(base, 0), 1U);
}

TEST_F(InMemory, ALateObjectGoesBackToItsStateAtRegistration) {
  const PointId point = points.establish().point;
  std::string text = "registered";
  const RecoverableCopy copy(points, text);
  text = "changed";
  EXPECT_EQ(copy.prior(point), "registered");
  points.restore(point, AfterRestore::discard);
  EXPECT_EQ(text, "registered");
}

TEST_F(InMemory, ARecoveryBlockTakesTheFirstAcceptableAlternative) {
  put(file, 0, 10);
  const auto add = [&](Word amount) {
    return [&, amount] { put(file, 0, get(file, 0) + amount); };
  };
  const auto throws = [&] {
    put(file, 1, 1);
    throw std::runtime_error("failed");
  };
  const auto grew_by_2 = [&](PointId entry) {
    return get(file, 0) == get_prior(file, entry, 0) + 2;
  };
  EXPECT_EQ(run_recovery_block(points, {add(1), throws, add(2), add(2)}, grew_by_2), 2U);
  EXPECT_EQ(run_recovery_block(points, {add(1), add(1)}, grew_by_2), std::nullopt);
  EXPECT_EQ(get(base, 0), 12U);
  EXPECT_EQ(get(file, 1), 0U);
  EXPECT_TRUE(points.active().empty());
}

TEST_F(InMemory, NoOldBitComesBackWhenPassNumbersWrap) {
  BitVector bits(points, 600);
  for (std::size_t pass = 0; pass < bits.size(); ++pass) {
    bits.set(pass);
    points.restore(points.establish().point, AfterRestore::discard);
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      ASSERT_EQ(bits.test(bit), bit == pass);
    }
    bits.clear();
  }
  EXPECT_EQ(refusal_of([&] { bits.set(600); }), Kind::misuse);
}

TEST(RecoverableFile, KeepsThousandsOfScatteredRecordsApartOnADevice) {
  Simulator simulator({});
  DeviceStore base(RecordFile(simulator.device(), {.words = 2, .records = 5000}));
  RecoveryPoints points;
  RecoverableFile file(points, base);
  Random random(1);
  std::vector<std::vector<Word>> states(1, std::vector<Word>(base.records()));
  for (int round = 0; round < 3; ++round) {
    points.establish();
    states.push_back(states.back());
    for (int write = 0; write < 1500; ++write) {
      const auto record = static_cast<RecordId>(random.below(base.records()));
      put(file, record, states.back()[record] = static_cast<Word>(random.next()));
    }
  }
  points.discard(PointId{1});
  points.restore(PointId{3}, AfterRestore::discard);
  for (RecordId record = 0; record < base.records(); ++record) {
    ASSERT_EQ(get(base, record), states[1][record]);
    ASSERT_EQ(get(file, record), states[2][record]);
  }
}

TEST_F(OnDisk, TheRecoveryFileUsesItsFreeSpaceAgainAndHasNoName) {
  points.establish();
  for (Word round = 0; round < 200; ++round) {
    const PointId inner = points.establish().point;
    put(file, round % 3, round);
    points.discard(inner);
  }
  EXPECT_EQ(file.recovery_file_records(), 4U);
  EXPECT_EQ(get(file, 1), 199U);
  EXPECT_EQ(count_files(folder), 1);
}

TEST_F(OnDisk, ALargeRecoveryFileGivesItsSpaceBack) {
  DiskStore wide_base(folder.path("wide"), 100'000, 4);
  RecoverableFile wide(points, wide_base, {.records_in_memory = 1});
  const PointId point = points.establish().point;
  for (RecordId record = 0; record < 4; ++record) {
    put(wide, record, 7);
  }
  EXPECT_EQ(wide.recovery_file_records(), 3U);
  points.discard(point);
  EXPECT_EQ(wide.recovery_file_records(), 0U);
  EXPECT_EQ(get(wide_base, 3), 7U);
}

TEST_F(OnDisk, AWriteToAFullDiskChangesNothing) {
  points.establish();
  put(file, 0, 1);
  {
    const FileSizeLimit full(kRecordBytes + kRecordBytes / 2);
    EXPECT_EQ(refusal_of([&] { put(file, 0, 2); }), Kind::storage);
    EXPECT_EQ(refusal_of([&] { put(file, 1, 2); }), Kind::storage);
  }
  EXPECT_EQ(get(file, 0), 1U);
  EXPECT_EQ(file.chain(1), Points{});
  put(file, 1, 3);
  EXPECT_EQ(get(file, 1), 3U);
}

TEST_F(OnDisk, ADiscardThatFailsPartWayLeavesEveryFileAndThePoint) {
  MemoryStore other_base(1, 1);
  RecoverableFile other(points, other_base);
  DiskStore last_base(folder.path("last"), 4, 100);
  RecoverableFile last(points, last_base);
  const PointId point = points.establish().point;
  put(file, 0, 1);
  put(other, 0, 1);
  for (const RecordId record : {1U, 50U, 2U}) {
    put(last, record, 1);
  }
  {
    const FileSizeLimit full(50 * kRecordBytes + kRecordBytes / 2);
    EXPECT_EQ(refusal_of([&] { points.discard(point); }), Kind::storage);
  }
  EXPECT_EQ(get(last, 50), 1U);
  points.restore(point, AfterRestore::keep);
  EXPECT_EQ(get(file, 0), 0U);
  EXPECT_EQ(get(other, 0), 0U);
  for (const RecordId record : {1U, 50U, 2U}) {
    EXPECT_EQ(get(last, record), 0U);
  }
}

TEST_F(InMemory, APointThatCouldNotBePutBackIsNotRestored) {
  struct Stuck : LoggedObject {
    void commit(PointId /*oldest*/) override { cancel_commit(); }
    void cancel_commit() override { throw RecoveryError(Kind::storage, "broken"); }
  } stuck;
  const RecoveryPoints::Registration registration(points, stuck);
  const PointId point = points.establish().point;
  put(file, 0, 1);
  EXPECT_EQ(refusal_of([&] { points.discard(point); }), Kind::storage);
  EXPECT_EQ(refusal_of([&] { points.restore(point, AfterRestore::keep); }), Kind::lost_point);
  EXPECT_EQ(get(file, 0), 1U);
}

TEST_F(OnDisk, AFileThatCannotBeOpenedAsAskedIsLeftAlone) {
  put(file, 99, 5);
  EXPECT_EQ(refusal_of([&] { DiskStore(folder.path("records"), 4, 10); }), Kind::storage);
  EXPECT_EQ(refusal_of([&] { DiskStore(folder.path("no/folder"), 4, 10); }), Kind::storage);
  {
    const FileSizeLimit full(kRecordBytes);
    EXPECT_EQ(refusal_of([&] { DiskStore(folder.path("big"), 4, 10); }), Kind::storage);
  }
  EXPECT_EQ(count_files(folder), 1);
  DiskStore again(folder.path("records"), 4, 100);
  EXPECT_EQ(get(again, 99), 5U);
}

}  // namespace
}  // namespace cutpoint::test
