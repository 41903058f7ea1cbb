#include <gtest/gtest.h>

#include "fault_models/calls/engine_images.hpp"

namespace cutpoint::calls {
namespace {

TEST(Renames, OneIsAtomicAndASequenceCanLeaveBothNamesOrNeither) {
  const std::string before = "create a; write a 0 1 x";
  EXPECT_EQ(engine_images_after(before, "rename a b", "posix"),
            (Images{{{"a", "x*1"}}, {{"b", "x*1"}}}));
  EXPECT_TRUE(engine_images_after(before, "rename a b; rename b c", "posix")
                  .contains({{"a", "x*1"}, {"c", "x*1"}}));
  EXPECT_TRUE(engine_images_after(before, "rename a b; create a", "posix").contains({{"a", ""}}));
}

}  // namespace
}  // namespace cutpoint::calls
