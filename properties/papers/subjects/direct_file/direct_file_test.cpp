#include "papers/subjects/direct_file/direct_file.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/direct_file/text_file.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::direct_file {
namespace {

struct Store {
  explicit Store(const DirectFileConfig& config = {.buckets = 1, .overflow_sectors = 15})
      : simulator({.type = StorageType::external, .size = config.sectors() * kSectorSize}),
        file(simulator.device(), config) {
    file.format();
  }

  std::string image() {
    return {reinterpret_cast<const char*>(simulator.memory().raw()), simulator.geometry().size};
  }

  void insert_peaks(int count) {
    for (int number = 0; number < count; ++number) {
      file.insert({"Peak " + std::to_string(number), "Nepal", number});
    }
  }

  std::uint64_t reads_to_find(const std::string& name) {
    const std::uint64_t before = file.reads();
    file.find(name);
    return file.reads() - before;
  }

  Simulator simulator;
  DirectFile file;
};

std::string dotted(std::string text) {
  std::replace(text.begin(), text.end(), '\0', '.');
  return text;
}

/// From the definition in RFC 1950, apart from zlib.
std::int32_t adler_of(std::string_view text) {
  std::uint32_t low = 1;
  std::uint32_t high = 0;
  for (const char letter : text) {
    low = (low + static_cast<std::uint8_t>(letter)) % 65521;
    high = (high + low) % 65521;
  }
  return static_cast<std::int32_t>(high << 16U | low);
}

TEST(DirectFileSector, HasThePapersLayout) {
  Sector sector{.bucket = 323, .link = 634};
  sector.slots[0] = {"Hochgall / Collalto", "Austria/Italy", 11272};
  sector.slots[3] = {"Red Lake Peak", "United States", -63};
  const SectorImage image = encode(sector, Checksum::adler32);
  const std::string stored(image.begin(), image.end());

  EXPECT_EQ(dotted(stored.substr(12, 80)),
            ".......323.......634Hochgall / Collalto........Austria/Italy...............11272");
  EXPECT_EQ(dotted(stored.substr(212, 60)),
            "Red Lake Peak..............United States.................-63");
  const std::string sum = std::to_string(adler_of(stored.substr(12)));
  EXPECT_EQ(dotted(stored.substr(0, 12)), std::string(12 - sum.size(), '.') + sum);
  EXPECT_EQ(decode(image, Checksum::adler32), sector);
  EXPECT_FALSE(decode(image, Checksum::crc32));
}

// The engine samples the tears of a sector's 128 words. Only the words that differ matter.
TEST(DirectFileSector, EveryTearOfAnInsertionIsRejected) {
  for (const Checksum checksum : {Checksum::adler32, Checksum::crc32}) {
    const SectorImage before = encode({.slots = {{{"K2", "Pakistan", 8611}}}}, checksum);
    const SectorImage after =
        encode({.slots = {{{"K2", "Pakistan", 8611}, {"Mount Everest", "Nepal", 8848}}}}, checksum);
    std::vector<std::size_t> changed;
    for (std::size_t offset = 0; offset < kSectorSize; offset += kWordSize) {
      if (std::memcmp(&before[offset], &after[offset], kWordSize) != 0) {
        changed.push_back(offset);
      }
    }
    ASSERT_GE(changed.size(), 10U);
    for (std::uint32_t landed = 1; landed + 1 < 1U << changed.size(); ++landed) {
      SectorImage torn = before;
      for (std::size_t word = 0; word < changed.size(); ++word) {
        if ((landed >> word & 1U) != 0) {
          std::memcpy(&torn[changed[word]], &after[changed[word]], kWordSize);
        }
      }
      ASSERT_FALSE(decode(torn, checksum)) << landed;
    }
  }
}

TEST(DirectFile, ALookUpReadsOnlyItsOwnChain) {
  Store store({.buckets = 4});
  store.insert_peaks(200);
  std::vector<std::uint64_t> in_bucket(4);
  for (int number = 0; number < 200; ++number) {
    const std::string name = "Peak " + std::to_string(number);
    EXPECT_EQ(store.reads_to_find(name), in_bucket[store.file.bucket_of(name)]++ / 8 + 1) << name;
  }
  EXPECT_EQ(store.reads_to_find("Absent"), (in_bucket[store.file.bucket_of("Absent")] + 7) / 8);
}

TEST(DirectFile, CompactionShortensChainsAndFreesSectors) {
  Store store({.buckets = 2});
  store.insert_peaks(100);
  std::vector<std::size_t> kept(2);
  for (int number = 0; number < 100; ++number) {
    const std::string name = "Peak " + std::to_string(number);
    if (number % 3 == 0) {
      ++kept[store.file.bucket_of(name)];
    } else {
      store.file.remove(name);
    }
  }
  const std::vector<Mountain> records = store.file.records();
  store.file.compact_chains();
  store.file.compact_overflow();

  const std::size_t needed = (kept[0] + 7) / 8 + (kept[1] + 7) / 8;
  EXPECT_EQ(store.file.records(), records);
  EXPECT_EQ(store.file.occupancy().overflow_sectors, needed - 2);
  EXPECT_EQ(store.image().find_first_not_of('\0', needed * kSectorSize), std::string::npos);
}

TEST(DirectFile, AnEmptiedOverflowSectorIsCountedUntilCompaction) {
  Store store;
  store.insert_peaks(kSlots + 1);
  EXPECT_EQ(store.file.occupancy().empty_overflow_sectors, 0U);
  store.file.remove("Peak " + std::to_string(kSlots));
  EXPECT_EQ(store.file.occupancy().empty_overflow_sectors, 1U);
  store.file.compact_overflow();
  EXPECT_EQ(store.file.occupancy().empty_overflow_sectors, 0U);
}

TEST(DirectFile, DumpsSoundFreeAndDamagedSectors) {
  Store store;
  store.insert_peaks(9);
  EXPECT_TRUE(store.file.dump(0).starts_with("sector 0: bucket 0, link 1, 8 records\n"));
  EXPECT_NE(store.file.dump(1).find("\nPeak 8.....................Nepal......"), std::string::npos);
  EXPECT_EQ(store.file.dump(2), "sector 2: free\n");
  EXPECT_THROW(store.file.dump(16), InputError);

  store.simulator.poke(kSectorSize + 100, 0x1B);
  EXPECT_TRUE(store.file.dump(1).starts_with("sector 1: damaged\n"));
  EXPECT_EQ(store.file.dump(1).find('\x1B'), std::string::npos);
  EXPECT_THROW(store.file.find("Peak 8"), Unrecoverable);
}

TEST(DirectFileLoad, ReadsTextHoweverItWasSaved) {
  const std::vector<Mountain> expected{{"Großglockner", "Österreich", 3798},
                                       {"K2", "Pakistan", 8611}};
  for (const char* text : {"Großglockner#Österreich#3798\nK2#Pakistan#8611\n",
                           "Großglockner#Österreich#3798\r\nK2#Pakistan#8611",
                           "\n \r\nGroßglockner # Österreich # 3798\n\nK2#Pakistan#8611\r\n\r\n"}) {
    Store store;
    EXPECT_EQ(load(store.file, text, "peaks.txt"), 2U);
    EXPECT_EQ(store.file.records(), expected);
  }
}

TEST(DirectFileLoad, FieldsHoldTheirFullWidth) {
  Store store;
  const Mountain widest{std::string(27, 'n'), std::string(27, 'c'), -99'999};
  load(store.file, to_text(widest) + "\nb#c#999999", "peaks.txt");
  EXPECT_EQ(store.file.records(), (std::vector<Mountain>{widest, {"b", "c", 999'999}}));
}

TEST(DirectFileLoad, NamesABadLineAndChangesNothing) {
  std::string too_many;
  for (char letter = 'a'; letter <= 'z'; ++letter) {
    too_many += std::string(1, letter) + "#Peru#1\n";
  }
  const std::pair<std::string, const char*> cases[] = {
      {"K2#Pakistan", "peaks.txt:2: expected name#country#altitude, but found 2 fields"},
      {"K2#Pakistan#1#2", "found 4 fields"},
      {"#Pakistan#1", "the name is empty"},
      {"K2#Pakistan#high", "the altitude \"high\" is not a whole number"},
      {"K2#Pakistan#", "the altitude \"\" is not a whole number"},
      {"K2#Pakistan#1000000", "the altitude 1000000 is longer"},
      {std::string(28, 'n') + "#Peru#1", "takes 28 bytes, and the field holds 27"},
      {"K2#" + std::string(28, 'c') + "#1", "the country \"ccc"},
      {"Gro\xDFglockner#Austria#3798", "the name is not UTF-8"},
      {std::string("K\0#Peru#1", 9), "has a control character"},
      {"Peak 1#Nepal#1", "peaks.txt:2: duplicate key \"Peak 1\", which is already stored"},
      {"Lhotse#Tibet#1", "duplicate key \"Lhotse\", as on line 1"},
      {too_many, "peaks.txt:14: the disk is full"}};
  for (const auto& each : cases) {
    Store store({.buckets = 1, .overflow_sectors = 1});
    store.insert_peaks(3);
    const std::string before = store.image();
    const std::string text = "Lhotse#Nepal#8516\n" + each.first;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, each.second,
                        test::error_of([&] { load(store.file, text, "peaks.txt"); }));
    EXPECT_TRUE(store.image() == before) << each.first;
  }
}

TEST(DirectFileShell, LoadsFindsRemovesAndDumps) {
  const test::Scratch scratch;
  scratch.write("peaks.txt",
                "\xEF\xBB\xBFGroßglockner#Österreich#3798\r\n\r\nMont Blanc#France#4806\r\n");
  scratch.write("bad.txt", "K2#Pakistan#8611\nLhotse#Nepal\n");
  scratch.write(
      "one.json",
      R"({"subject": {"type": "direct-file", "buckets": 1, "records_per_sector": 1}, "property": "model"})");
  scratch.write(
      "commands",
      "load peaks.txt\nload bad.txt\nadd Mont Blanc#Italy#1\noccupancy\nfind Großglockner\n"
      "find Mont Blanc\nfind K2\nremove Mont Blanc\ncompact-overflow\nsector 1\nsearch 7\n");
  const test::Outcome outcome = scratch.cutpoint("shell one.json <commands");
  EXPECT_EQ(outcome.out,
            "loaded 2 records\n2 records, of which 1 in 1 overflow sector\n"
            "Großglockner#Österreich#3798 (bucket 0, 1 read)\n"
            "Mont Blanc#France#4806 (bucket 0, 2 reads)\nnot found (bucket 0, 2 reads)\n"
            "removed Mont Blanc#France#4806\nok\nsector 1: free\nnot found\n");
  EXPECT_NE(outcome.err.find("bad.txt:2: expected name#country#altitude"), std::string::npos);
  EXPECT_NE(outcome.err.find("duplicate key: Mont Blanc#France#4806"), std::string::npos);
  EXPECT_EQ(outcome.code, 2);
}

/// Two capitalized words, much as the paper made names to test its hash.
std::string random_name(Random& random) {
  std::string name;
  for (const char* gap : {"", " "}) {
    name += gap;
    name += static_cast<char>('A' + random.below(26));
    for (std::uint64_t letters = 2 + random.below(9); letters > 0; --letters) {
      name += static_cast<char>('a' + random.below(26));
    }
  }
  return name;
}

TEST(DirectFile, ThePapersOverflowLiesInTheMiddleHalfOfSeededLoads) {
  constexpr std::size_t kLoads = 100;
  std::vector<std::size_t> sectors;
  std::vector<std::size_t> records;
  for (std::uint64_t seed = 0; seed < kLoads; ++seed) {
    Store store({.buckets = 600});
    Random random(seed);
    for (int stored = 0; stored < 2940;) {
      stored += store.file.insert({random_name(random), "Nepal", 1}) ? 0 : 1;
    }
    const SectorUsage occupancy = store.file.occupancy();
    ASSERT_EQ(occupancy.records, 2940U);
    sectors.push_back(occupancy.overflow_sectors);
    records.push_back(occupancy.overflow_records);
  }
  const auto expect_central = [](const char* what, std::vector<std::size_t> all,
                                 std::size_t paper) {
    std::sort(all.begin(), all.end());
    std::printf("%s: least %zu, quartiles %zu %zu %zu, most %zu\n", what, all.front(),
                all[kLoads / 4], all[kLoads / 2], all[kLoads * 3 / 4], all.back());
    EXPECT_LE(all[kLoads / 4], paper);
    EXPECT_GE(all[kLoads * 3 / 4], paper);
  };
  expect_central("overflow sectors", sectors, 37);
  expect_central("records in them", records, 62);
}

}  // namespace
}  // namespace cutpoint::direct_file
