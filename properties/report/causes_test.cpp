#include <gtest/gtest.h>

#include "cutpoint/judge/cause.hpp"
#include "cutpoint/report/difference.hpp"
#include "cutpoint/report/folded_output.hpp"

namespace cutpoint {
namespace {

TEST(Cause, MasksNumbersAndKeepsWords) {
  EXPECT_EQ(mask_numbers("bad page 12 at 0x1f00, sum 9f2c"),
            mask_numbers("bad page 7 at 0x0, sum 3"));
  EXPECT_EQ(mask_numbers("pages 1, 2, 3 leak"), mask_numbers("pages 4 leak"));
  EXPECT_NE(mask_numbers("bad header 1"), mask_numbers("bad footer 1"));
}

TEST(Cause, OutlastsEditsElsewhereInTheFileAndAMoveOfTheTree) {
  const std::string before = fingerprint_of({{"compact", "/a/save.c", 41, 3}});
  EXPECT_EQ(fingerprint_of({{"compact", "/b/save.c", 90, 3}}), before);
  EXPECT_NE(fingerprint_of({{"compact", "/a/save.c", 42, 4}}), before);
}

TEST(Site, IsPastTheCallbacksAndTheWrappersOfALibrary) {
  const auto site = [](const CallStack& stack) { return stack[telling_frame(stack)].function; };
  EXPECT_EQ(site({{"write", "store.cpp"}, {"compact", "store.cpp"}, {"apply", "store.cpp"}}),
            "write");
  EXPECT_EQ(
      site(
          {{"prog", "adapter.c"}, {"bd_prog", "fs.c"}, {"commit", "fs.c"}, {"apply", "adapter.c"}}),
      "commit");
  EXPECT_EQ(site({{"flash_write", "io.c"},
                  {"set_status", "io.c"},
                  {"collect", "kv.c"},
                  {"apply", "adapter.c"}}),
            "collect");
  EXPECT_EQ(site({{"prog", "adapter.c"}, {"log_write", "log.c"}, {"apply", "adapter.c"}}),
            "log_write");
}

TEST(Difference, IsAgainstTheNearestAllowedState) {
  const std::vector<std::string> lines = describe_difference(
      {.kind = "", .allowed = {"[]", "[1: <a>, 2: <b>, 3: <c>]"}, .observed = "[1: <a>, 2: <b>]"});
  ASSERT_EQ(lines.size(), 1U);
  EXPECT_TRUE(lines[0].starts_with("key 3 is missing; it should be <c>")) << lines[0];
}

TEST(Output, RepeatsAreFolded) {
  std::string output = "start\n";
  for (int i = 0; i < 500; ++i) {
    output += "retrying\n";
  }
  const std::vector<std::string> lines = fold_output(output + "end\n");
  ASSERT_LE(lines.size(), 4U);
  EXPECT_EQ(lines.front(), "start");
  EXPECT_EQ(lines.back(), "end");
}

}  // namespace
}  // namespace cutpoint
