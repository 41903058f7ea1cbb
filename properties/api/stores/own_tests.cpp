// TESTs that a user would give to cutpoint_add_harness.

#include "cutpoint/gtest.hpp"
#include "support/program.hpp"

namespace cutpoint::stores {
namespace {

using testing::IsSubstring;

std::string key_set_spec(const std::string& more) {
  return R"({"subject": {"type": "c-key-set"}, "property": "model", )" + more + "}";
}

TEST(SpecHolds, PassesACorrectStore) { EXPECT_TRUE(spec_holds(key_set_spec(R"("name": "a")"))); }

TEST(SpecHolds, GivesTheReportOfAnyCombinationThatFails) {
  const testing::AssertionResult result = spec_holds(key_set_spec(R"("matrix": {"bug": [0, 2]})"));
  EXPECT_FALSE(result);
  EXPECT_PRED_FORMAT2(IsSubstring, "model/wrong-reply", result.message());
}

TEST(SpecHolds, IsFalseOfAFailureThatTheSpecExpects) {
  EXPECT_FALSE(spec_holds(key_set_spec(R"("matrix": {"bug": [2]}, "expect": "fails")")));
}

TEST(SpecHolds, IsFalseOfASearchThatCheckedTooLittle) {
  EXPECT_FALSE(spec_holds(key_set_spec(R"("search": {"must_reach": ["nowhere"]})")));
}

TEST(SpecHolds, ThrowsOnBadInputSoThatExpectFalseCannotPass) {
  EXPECT_ANY_THROW(spec_holds(key_set_spec(R"("fautls": {})")));
  EXPECT_ANY_THROW(spec_file_holds("no such file.json"));
}

TEST(SpecHolds, ReadsAFile) {
  const test::Scratch scratch;
  scratch.write("spec.json", key_set_spec(R"("name": "a")"));
  EXPECT_TRUE(spec_file_holds(scratch.path("spec.json")));
}

TEST(Matrix, GivesEachCombinationATestOfItsOwn) {
  const test::Scratch scratch;
  const std::string program = shell_word(CUTPOINT_BINARY_DIR "/cutpoint-stores-test");
  const test::Outcome listed = scratch.shell(program + " --gtest_list_tests");
  EXPECT_PRED_FORMAT2(IsSubstring, "  key_set_misuses/bug_3\n  key_set_misuses/bug_4\n",
                      listed.out);
  for (const char* filter : {"specs.key_set_misuses/bug_4", "*misuses*4"}) {
    EXPECT_PRED_FORMAT2(IsSubstring, "PASSED  ] 1 test.",
                        scratch.shell(program + " --gtest_filter=" + shell_word(filter)).out);
  }
  // The name that the whole file had in version 0.1.
  EXPECT_PRED_FORMAT2(IsSubstring, "PASSED  ] 2 tests.",
                      scratch.shell(program + " --gtest_filter=specs.key_set_misuses").out);
}

TEST(Globals, NeedAFreshProcessOnlyIfTheyCannotBePutBack) {
  const test::Scratch scratch;
  for (const std::string type : {"global", "thread-local", "new-block", "c-key-set", "old-block"}) {
    scratch.write("spec.json",
                  R"({"property": "crash-recovery", "subject": {"type": ")" + type + "\"}}");
    const test::Outcome outcome =
        scratch.shell(shell_word(CUTPOINT_BINARY_DIR "/cutpoint-stores") + " check spec.json");
    EXPECT_EQ(outcome.code, 0) << outcome.out;
    EXPECT_EQ(outcome.out.find("fresh process") != std::string::npos, type == "old-block") << type;
  }
}

}  // namespace
}  // namespace cutpoint::stores
