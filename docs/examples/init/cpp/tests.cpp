// Each file in specs is a test already. A spec can also be asserted in a TEST of your own.

#include <cutpoint/gtest.hpp>

TEST(MyStore, SurvivesEveryCutOfTwoOperations) {
  EXPECT_TRUE(cutpoint::spec_holds(R"({
    "subject": {"type": "my-store"},
    "property": "crash-recovery",
    "search": {"mode": "exhaustive", "max_ops": 2, "keys": 2}
  })"));
}
