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

TEST(Append, IsWholeOrAbsentWithNeitherReorderNorTear) {
  EXPECT_EQ(engine_images({.before = "create f",
                           .operations = {"write f 0 2000 b"},
                           .storage = disk_storage("posix"),
                           .faults = "{}"}),
            (Images{{{"f", ""}}, {{"f", "b*2000"}}}));
}

TEST(Append, NeedNotWaitForOneThatWasTruncatedAway) {
  const Images images = engine_images_after("create f; write f 0 9 a",
                                            "write f 9 9 b; truncate f 4; write f 4 1 c", "xfs");
  EXPECT_TRUE(images.contains({{"f", "a*4 c*1 a*4"}}));
}

TEST(InOrder, ACutProgramLeavesAPrefixOfItsBytes) {
  const Images images = engine_images({.operations = {"program 0 4 b"},
                                       .storage = flash_storage(true, false),
                                       .faults = R"({"reorder": true, "tear": true})"});
  Images prefixes;
  for (std::size_t kept = 0; kept <= 4; ++kept) {
    prefixes.insert(
        {{"flash", describe_bytes(std::string(kept, 'b') + std::string(8 - kept, '\xFF'))}});
  }
  EXPECT_EQ(images, prefixes);
}

// Only the last cut has `b` durable and all 15 writes to `a` pending.
TEST(Sample, HasEachPrefixAndEachWriteLostOrKeptAloneAfterAnotherFilesSync) {
  constexpr std::size_t kWrites = 15;
  std::string calls;
  for (std::size_t at = 0; at < kWrites; ++at) {
    calls += at + 1 == kWrites ? "write b 0 1 n; fsync b; " : "";
    calls += "write a " + std::to_string(at) + " 1 n; ";
  }
  for (const bool plain : {true, false}) {
    const Findings found =
        engine_findings({.before = "create a; write a 0 15 o; create b; write b 0 1 o",
                         .operations = {calls + "fsync a"},
                         .storage = disk_storage("posix"),
                         .faults = R"({"reorder": true, "max_pending": 4})",
                         .plain = plain});
    EXPECT_FALSE(found.exhaustive);
    for (std::size_t at = 0; at < kWrites; ++at) {
      for (const std::string& bytes : {std::string(kWrites, 'o').replace(at, 1, "n"),
                                       std::string(kWrites, 'n').replace(at, 1, "o"),
                                       std::string(kWrites, 'o').replace(0, at, at, 'n')}) {
        EXPECT_TRUE(found.images.contains({{"a", describe_bytes(bytes)}, {"b", "n*1"}})) << bytes;
      }
    }
  }
}

}  // namespace
}  // namespace cutpoint::calls
