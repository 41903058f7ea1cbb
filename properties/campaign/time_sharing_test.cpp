#include "cutpoint/campaign/time_sharing.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace cutpoint::campaign {
namespace {

/// Plays turns of one second. Each target is unfinished until it has had the seconds that it needs.
std::vector<Contender> play(const std::vector<double>& needs, int turns) {
  std::vector<Contender> targets(needs.size());
  TimeSharing sharing;
  for (int played = 0; played < turns; ++played) {
    const TimeSharing::Turn turn = sharing.choose(targets).value();
    sharing.note_start(turn, 1);
    Contender& target = targets[turn.contender];
    target.charge = ++target.seconds;
    target.unfinished = target.seconds < needs[turn.contender];
  }
  return targets;
}

TEST(TimeSharing, AFewSlowTargetsAmongManyGetTheTimeThatTheyNeed) {
  std::vector<double> needs(100, 1);
  needs[3] = needs[50] = needs[99] = 60;  // an equal share is 5 seconds
  for (const Contender& target : play(needs, 500)) {
    EXPECT_FALSE(target.unfinished);
    EXPECT_GE(target.seconds, 3);
  }
}

TEST(TimeSharing, EveryTargetHasATurnBeforeAnyHasASecond) {
  for (const Contender& target : play(std::vector<double>(20, 1e9), 20)) {
    EXPECT_EQ(target.seconds, 1);
  }
}

TEST(TimeSharing, ATargetThatNeverFinishesTakesOnlyHalf) {
  const std::vector<Contender> targets = play({1e9, 1, 1, 1, 1}, 1000);
  EXPECT_NEAR(targets[0].seconds, 500, 5);
  EXPECT_NEAR(targets[4].seconds, 125, 5);
}

}  // namespace
}  // namespace cutpoint::campaign
