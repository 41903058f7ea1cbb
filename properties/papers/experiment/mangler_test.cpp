#include "papers/experiment/mangler.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "papers/experiment/file_cluster.hpp"

namespace cutpoint {
namespace {

constexpr RecordShape kFile{.base = 0, .words = 5, .records = 4};
constexpr RecordShape kOther{.base = 80, .words = 2, .records = 4};
constexpr int kWrites = 20'000;
constexpr Word kTrue = 1000;

/// Within four standard deviations.
void expect_share(int hits, int trials, double share) {
  EXPECT_NEAR(hits, trials * share, 4 * std::sqrt(trials * share * (1 - share)));
}

struct Mangled {
  explicit Mangled(std::vector<MangledFile> files, std::uint64_t seed = 1)
      : mangler(simulator, std::move(files), seed) {
    simulator.set_hook(&mangler);
  }

  void write(RecordId record) { file.write(record, std::vector<Word>(kFile.words, kTrue)); }

  /// How often each word of a record, as read back, has each amount added.
  std::map<std::pair<std::uint32_t, int>, int> sample() {
    std::map<std::pair<std::uint32_t, int>, int> counts;
    for (int i = 0; i < kWrites; ++i) {
      write(2);
      for (std::uint32_t word = 0; word < kFile.words; ++word) {
        if (const Word value = file.get(2, word); value != kTrue) {
          ++counts[{word, static_cast<int>(value - kTrue)}];
        }
      }
    }
    return counts;
  }

  Simulator simulator{{}};
  RecordFile file{simulator.device(), kFile};
  RecordFile other{simulator.device(), kOther};
  Mangler mangler;
};

/// With probability 1/2 and range 2, each word's share is split over four amounts.
void expect_distribution(const MangledFile& file, const std::vector<double>& word_shares) {
  for (const std::uint64_t seed : {1U, 2U}) {
    Mangled mangled({file}, seed);
    auto counts = mangled.sample();
    int total = 0;
    for (std::uint32_t word = 0; word < kFile.words; ++word) {
      for (const int amount : {-2, -1, 1, 2}) {
        expect_share(counts[{word, amount}], kWrites, word_shares[word] / 8);
        total += counts[{word, amount}];
      }
    }
    EXPECT_EQ(counts.size(), kFile.words * 4) << "an amount outside the range";
    EXPECT_EQ(mangled.mangler.count(), total);
  }
}

TEST(Mangler, UniformTakesEveryWordAlike) {
  expect_distribution({kFile, MangleKind::uniform, 0.5, 2}, {0.2, 0.2, 0.2, 0.2, 0.2});
}

TEST(Mangler, SkewedFavoursTheRecordsStart) {
  expect_distribution({kFile, MangleKind::skewed, 0.5, 2}, {0.36, 0.28, 0.2, 0.12, 0.04});
}

TEST(Mangler, ListedTakesOnlyTheSubjectsWords) {
  const auto words = [](RecordId record) { return std::vector<std::uint32_t>{record - 1, 4}; };
  expect_distribution({kFile, MangleKind::listed, 0.5, 2, words}, {0, 0.5, 0, 0, 0.5});
}

TEST(Mangler, RefusesWritesAtItsRateAndKeepsTheirTrueValues) {
  Mangled mangled({{kFile, MangleKind::refuse, 0.25}});
  int refused = 0;
  for (Word value = 1; value <= kWrites; ++value) {
    mangled.file.set(1, 3, value);
    const bool landed = mangled.file.get(1, 3) == value;
    refused += landed ? 0 : 1;
    ASSERT_EQ(mangled.mangler.table().true_value(kFile.offset_of(1, 3)),
              landed ? std::nullopt : std::optional(value));
  }
  expect_share(refused, kWrites, 0.25);
}

TEST(Mangler, CrashesAfterAGeometricNumberOfWritesAndStaysDown) {
  Mangled mangled({{kFile, MangleKind::crash, 0.25}});
  constexpr int kCrashes = 4000;
  std::map<int, int> writes_before;
  Word value = 0;
  for (int crash = 0; crash < kCrashes; ++crash) {
    int landed = 0;
    for (int write = 0; write < 60; ++write) {
      mangled.file.set(0, 0, ++value);
      ASSERT_EQ(mangled.file.get(0, 0) != value, mangled.mangler.crashed());
      landed += mangled.mangler.crashed() ? 0 : 1;
    }
    ++writes_before[landed];
    mangled.mangler.lift_crash();
  }
  for (int landed = 0; landed < 6; ++landed) {
    expect_share(writes_before[landed], kCrashes, 0.25 * std::pow(0.75, landed));
  }
  EXPECT_EQ(mangled.mangler.count(), kCrashes);
}

TEST(Mangler, ACrashStopsJustTheFilesOfThatKind) {
  for (const MangleKind kind : {MangleKind::crash, MangleKind::refuse}) {
    Mangled mangled({{kFile, MangleKind::crash, 1}, {kOther, kind, 0}});
    mangled.write(0);
    mangled.other.set(0, 0, 7);
    EXPECT_EQ(mangled.other.get(0, 0), kind == MangleKind::crash ? 0 : 7);
  }
}

TEST(Mangler, TheSeedDecidesTheDamage) {
  const MangledFile file{kFile, MangleKind::uniform, 0.5, 100};
  EXPECT_EQ(Mangled({file}, 5).sample(), Mangled({file}, 5).sample());
  EXPECT_NE(Mangled({file}, 5).sample(), Mangled({file}, 6).sample());
}

TEST(Mangler, TheTableUndoesTheDamage) {
  Mangled mangled({{kFile, MangleKind::uniform, 1, 9}});
  for (RecordId record = 0; record < 100; ++record) {
    record < kFile.records ? mangled.write(record) : mangled.mangler.rewrite(0, record % 4);
  }
  ASSERT_EQ(mangled.mangler.table().size(), mangled.mangler.count());
  for (const Mangle& mangle : mangled.mangler.table().mangles()) {
    EXPECT_EQ(mangled.simulator.peek(mangle.offset), mangle.value);
    mangled.simulator.poke(mangle.offset, mangle.true_value);
  }
  for (std::uint64_t offset = 0; offset < kFile.end(); offset += kWordSize) {
    EXPECT_EQ(mangled.simulator.peek(offset), kTrue);
  }
}

TEST(MangleTable, KeepsTheFirstTrueValueUntilTheWordIsWhole) {
  MangleTable table;
  table.record_change(8, 5, 6);
  table.record_change(8, 6, 9);
  EXPECT_EQ(table.mangles(), (std::vector<Mangle>{{8, 5, 9}}));
  table.record_change(8, 9, 5);
  EXPECT_TRUE(table.empty());
}

TEST(FileCluster, KeepsUpdatesAndDamageApart) {
  Simulator update({});
  const RecordFile file(update.device(), kFile);
  file.set(3, 1, 42);
  FileCluster cluster(update, {kFile, kOther});
  cluster.mangled().poke(kFile.offset_of(3, 1), 43);
  const auto written = cluster.records_written_by([&] {
    file.set(2, 0, file.get(3, 1));
    EXPECT_EQ(file.get(2, 0), 42);
    update.device().write(kFile.end() - kWordSize, Bytes(8, 1));
    file.set(2, 4, 1);
  });
  EXPECT_EQ(std::vector(written.begin(), written.end()),
            (std::vector<FileRecord>{{0, 2}, {0, 3}, {1, 0}}));
  EXPECT_EQ(file.get(2, 0), 0);
  EXPECT_EQ(cluster.mangled().peek(kFile.offset_of(2)), 0);
  cluster.refresh();
  EXPECT_EQ(cluster.mangled().peek(kFile.offset_of(3, 1)), 42);
}

}  // namespace
}  // namespace cutpoint
