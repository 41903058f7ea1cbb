#include <gtest/gtest.h>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/list/list_subject.hpp"

namespace cutpoint::list {
namespace {

using Keys = std::vector<Key>;

Keys keys_of(const UniformList& list) {
  Keys keys;
  list.append_keys(keys);
  return keys;
}

class TwoListsInOneFile : public testing::TestWithParam<StorageType> {
 protected:
  static constexpr std::uint32_t kSpareWord = 11;

  Simulator simulator{{.type = GetParam()}};
  RecordFile file{simulator.device(), {4, kSpareWord + 1, 20}};
  ListDesign spiral{{1, 2, -3}, Corrector::local};
  ListDesign backward{{-2, -3}};
  UniformList first{spiral, file, {1, 1, 0, 100}};
  UniformList second{backward, file, {1, 6, 0, 200}};
  ListNodePool pool{file, 4, 0};

  void SetUp() override {
    first.format();
    second.format();
    for (const Key key : {5U, 1U, 9U, 3U}) {
      const RecordId node = pool.allocate();
      file.set(node, kSpareWord, key + 1);
      first.link(node, key);
      second.link(node, key);
    }
  }
};

TEST_P(TwoListsInOneFile, ShareNodesAndLeaveOtherWordsAlone) {
  const RecordId node = first.find(3).value_or(0);
  first.unlink(node);
  EXPECT_EQ(keys_of(first), (Keys{1, 5, 9}));
  EXPECT_EQ(keys_of(second), (Keys{1, 3, 5, 9}));
  EXPECT_EQ(first.check(), std::nullopt);
  EXPECT_EQ(second.check(), std::nullopt);
  EXPECT_EQ(file.get(node, kSpareWord), 4U);
  EXPECT_THROW(first.unlink(node), Unrecoverable);
}

TEST_P(TwoListsInOneFile, EachCorrectsAnyOneOfItsFields) {
  for (const UniformList& list : {first, second}) {
    std::vector<DamageSite> sites;
    list.append_damage_sites(sites, std::nullopt);
    ASSERT_EQ(sites.size(), 1 + 7 * list.design().count_field());
    for (const DamageSite& site : sites) {
      const Word right = simulator.peek(site.offset);
      for (const Word value : site.values) {
        simulator.poke(site.offset, value);
        EXPECT_EQ(list.check().has_value(), value != right);
        list.correct();
        ASSERT_EQ(simulator.peek(site.offset), right);
      }
    }
  }
}

TEST_P(TwoListsInOneFile, AnUncorrectableImageIsLeftAsItIs) {
  for (const UniformList& list : {first, second}) {
    for (RecordId header = 1; header <= 3; ++header) {
      for (std::uint32_t field = 0; field < list.design().count_field(); ++field) {
        file.set(header, list.placement().first_word + field, kNullRecord);
      }
    }
    const Memory::Mark mark = simulator.memory().mark();
    EXPECT_THROW(list.correct(), Unrecoverable);
    EXPECT_THROW(list.link(10, 7), Unrecoverable);
    EXPECT_EQ(simulator.memory().mark(), mark);
  }
}

TEST_P(TwoListsInOneFile, TheSweepFreesJustTheLostNode) {
  const RecordId lost = first.find(1).value_or(0);
  first.unlink(lost);
  EXPECT_NE(pool.check(first.nodes()), std::nullopt);
  pool.sweep(first.nodes());
  EXPECT_EQ(pool.check(first.nodes()), std::nullopt);
  EXPECT_EQ(keys_of(first), (Keys{3, 5, 9}));
  EXPECT_EQ(pool.allocate(), lost);
}

// Whatever the image, a corrector either gives up or leaves a correct instance.
TEST_P(TwoListsInOneFile, HeavyDamageNeverLeadsACorrectorAstray) {
  Random random(1);
  int corrected = 0;
  const Memory::Mark mark = simulator.memory().mark();
  for (int round = 0; round < 4000; ++round) {
    const UniformList& list = round % 2 == 0 ? first : second;
    for (std::uint64_t errors = 1 + random.below(24); errors > 0; --errors) {
      const auto node = static_cast<RecordId>(random.below(9));
      const auto word = static_cast<std::uint32_t>(random.below(kSpareWord));
      file.set(node, word, static_cast<Word>(random.below(22)));
    }
    try {
      list.correct();
      ASSERT_EQ(list.check(), std::nullopt);
      ++corrected;
    } catch (const Unrecoverable&) {
      ASSERT_NE(list.check(), std::nullopt);
    }
    simulator.memory().roll_back(mark);
  }
  EXPECT_GT(corrected, 1000);
  EXPECT_LT(corrected, 4000);
}

INSTANTIATE_TEST_SUITE_P(List, TwoListsInOneFile,
                         testing::Values(StorageType::main, StorageType::external),
                         [](const auto& storage) {
                           return storage.param == StorageType::main ? "main" : "external";
                         });

}  // namespace
}  // namespace cutpoint::list
