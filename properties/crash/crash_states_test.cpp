#include "cutpoint/crash/crash_states.hpp"

#include <gtest/gtest.h>

#include <set>

#include "cutpoint/storage/record_file.hpp"

namespace cutpoint {
namespace {

/// Pending writes that each set one or more words of their own to 1.
class PendingWords : public testing::Test {
 protected:
  std::vector<std::string> images(const Faults& faults, std::size_t writes,
                                  std::size_t words_each = 1) {
    simulator_.set_recording(true);
    std::vector<CrashStates::Candidate> pending;
    const std::vector<Word> ones(words_each, 1);
    for (std::size_t i = 0; i < writes; ++i) {
      RecordFile(simulator_.device(), {0, static_cast<std::uint32_t>(words_each), 64})
          .write(static_cast<RecordId>(i), ones);
      pending.push_back({i, static_cast<std::int64_t>(i + 1)});
    }
    simulator_.memory().roll_back(0);
    CrashStates crash_states(simulator_, faults);
    crash_states.prepare(pending, false);
    complete_ = crash_states.is_complete();
    std::vector<std::string> found;
    Slice everything;
    crash_states.for_each(everything, [&] {
      found.emplace_back();
      for (std::size_t word = 0; word < writes * words_each; ++word) {
        found.back() += std::to_string(simulator_.peek(word * kWordSize));
      }
      return true;
    });
    return found;
  }

  Simulator simulator_{{.type = StorageType::external}};
  bool complete_ = false;
};

TEST_F(PendingWords, EverySubsetUpToTheLimit) {
  const std::vector<std::string> found = images({.max_pending = 10}, 10);
  EXPECT_TRUE(complete_);
  EXPECT_EQ(found.size(), 1024U);
  EXPECT_EQ(std::set(found.begin(), found.end()).size(), 1024U);
}

TEST_F(PendingWords, AWriteIsWholeWithoutTear) {
  EXPECT_EQ(images({}, 2, 2), (std::vector<std::string>{"1111", "1100", "0011", "0000"}));
}

TEST_F(PendingWords, EverySubsetOfPiecesWithTear) {
  const std::vector<std::string> found = images({.tear = true}, 2, 3);
  EXPECT_EQ(std::set(found.begin(), found.end()).size(), 64U);
}

TEST_F(PendingWords, PastTheLimitPrefixesEachDroppedEachKeptAndASample) {
  constexpr std::size_t kWrites = 11;
  const std::vector<std::string> list = images({.max_pending = 10}, kWrites);
  const std::set found(list.begin(), list.end());
  EXPECT_FALSE(complete_);
  std::set<std::string> promised{std::string(kWrites, '1')};
  for (std::size_t i = 0; i < kWrites; ++i) {
    promised.insert(std::string(i, '1') + std::string(kWrites - i, '0'));
    promised.insert(std::string(kWrites, '1').replace(i, 1, "0"));
    promised.insert(std::string(kWrites, '0').replace(i, 1, "1"));
  }
  EXPECT_TRUE(std::includes(found.begin(), found.end(), promised.begin(), promised.end()));
  EXPECT_GT(found.size(), promised.size());
}

}  // namespace
}  // namespace cutpoint
