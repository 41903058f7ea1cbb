#include <gtest/gtest.h>

#include "support/program.hpp"

namespace cutpoint::test {
namespace {

// ci/test-package builds the projects and runs their specs.

TEST(Init, WritesTheFilesOfTheChosenKind) {
  const Scratch scratch;
  ASSERT_EQ(scratch.cutpoint("init 'a b' --language c++ --storage disk").code, 0);
  EXPECT_EQ(scratch.shell("cd 'a b' && find . -type f | LC_ALL=C sort | xargs").out,
            "./.github/workflows/cutpoint.yml ./.gitignore ./CMakeLists.txt ./adapter.cpp "
            "./entries.hpp ./specs/power-loss.json ./store.cpp ./store.hpp ./tests.cpp\n");
  EXPECT_EQ(scratch.read("a b/adapter.cpp"),
            read_file(CUTPOINT_SOURCE_DIR "/docs/examples/init/cpp-disk/adapter.cpp"));
}

TEST(Init, WritesNothingIfAFileIsInTheWay) {
  const Scratch scratch;
  scratch.write("mine/store.c", "my work");
  const Outcome outcome = scratch.cutpoint("init mine");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "mine/store.c is there already", outcome.err);
  EXPECT_EQ(scratch.shell("ls -A mine; cat mine/store.c").out, "store.c\nmy work");
}

TEST(Init, NamesABadArgument) {
  const Scratch scratch;
  scratch.write("file", "");
  for (const auto& [arguments, cause] : {std::pair("new --language rust", "--language"),
                                         {"new --storage flsh", "flash"},
                                         {"''", "name a folder"},
                                         {"file", "file/"}}) {
    const Outcome outcome = scratch.cutpoint(std::string("init ") + arguments);
    EXPECT_EQ(outcome.code, 2) << arguments;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, outcome.err);
  }
  EXPECT_EQ(scratch.shell("ls").out, "file\n");
}

}  // namespace
}  // namespace cutpoint::test
