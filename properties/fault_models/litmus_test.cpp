#include "fault_models/calls/litmus.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "fault_models/calls/engine_images.hpp"

namespace cutpoint::calls {
namespace {

class LitmusTest : public testing::TestWithParam<Litmus> {};

TEST_P(LitmusTest, ItsOutcomeIsPossibleOnTheProfilesOfTheTableAndNoOthers) {
  const Litmus& litmus = GetParam();
  std::set<std::string> possible_on;
  for (const std::string& profile : kProfiles) {
    const Images images = engine_images_after(litmus.before, litmus.calls, profile, 1024);
    ASSERT_FALSE(images.empty()) << profile;
    if (std::ranges::any_of(images, litmus.is_outcome)) {
      possible_on.insert(profile);
    }
  }
  EXPECT_EQ(possible_on, litmus.possible_on);
}

INSTANTIATE_TEST_SUITE_P(Table, LitmusTest, testing::ValuesIn(litmus_tests()),
                         [](const auto& litmus) { return litmus.param.name; });

}  // namespace
}  // namespace cutpoint::calls
