// Losses that were seen on crash images of real file systems, and the settings that prevent them.

#include "tracer/user.hpp"

namespace cutpoint::test {
namespace {

class RealProgram : public UserTest {};

TEST_F(RealProgram, GzipLosesItsFileUnlessItIsSynchronous) {
  shell("seq 1000 > data/f");
  const Outcome plain = run("-- gzip f");
  ASSERT_EQ(verdict(plain), "fails");
  extract(failure_with(plain, "f.gz is empty"));
  EXPECT_EQ(shell("cd crashed && wc -c *").out, "0 f.gz\n");
  EXPECT_EQ(verdict(run("-- gzip --synchronous f")), "holds");
}

TEST_F(RealProgram, SedInPlaceNeedsAFileSystemThatOrdersItsData) {
  shell("echo old > data/f");
  EXPECT_EQ(verdict(run("--fs xfs -- sed -i s/old/new/ f")), "fails");
  EXPECT_EQ(verdict(run("--fs ext4-journal -- sed -i s/old/new/ f")), "holds");
}

TEST_F(RealProgram, OnlyALossBeforeARenameIsCalledARaceOnExt4) {
  shell("echo old > data/f");
  const auto report = [&](const std::string& program) {
    return shell("cutpoint run --jobs 1 --dir data -- " + program).out;
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "narrow race", report("sed -i s/old/new/ f"));
  const std::string gzip = report("gzip f");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "possible on posix, ext4,", gzip);
  EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "narrow race", gzip);
}

TEST_F(RealProgram, SqliteIsDurableOnlyWithSynchronousExtra) {
  const auto insert = [&](const std::string& level) {
    return run(
        R"sh(--setup 'sqlite3 db "create table t(a)"' --durable )sh"
        R"sh(--show 'sqlite3 db "select * from t"' --step 'sqlite3 db "pragma synchronous=)sh" +
        level + R"sh(; insert into t values(1)"')sh");
  };
  const Outcome full = insert("FULL");
  ASSERT_EQ(verdict(full), "fails");
  EXPECT_EQ(full.first("signature").text(), "crash-recovery/lost-acknowledged");
  EXPECT_EQ(verdict(insert("EXTRA")), "holds");
}

class Git : public UserTest {
 protected:
  Git() {
    shell(
        "git config --global user.name n && git config --global user.email n@example.org && "
        "cd data && git init -q --template= && echo 1 > f && git add f && git commit -qm 1 && "
        "echo 2 > f");
  }

  Outcome commit(const std::string& flags, const std::string& settings) const {
    return run(flags + R"( --check 'find .git -name "*.lock" -delete; git fsck' -- git )" +
               settings + " commit -qam 2");
  }
};

TEST_F(Git, LeavesAnEmptyObject) {
  const Outcome outcome = commit("--no-shrink", "");
  ASSERT_EQ(verdict(outcome), "fails");
  extract(failure_with(outcome, "is empty"));
  EXPECT_NE(shell("find crashed/.git/objects/?? -type f -empty ! -name 'tmp*'").out, "");
}

// Shrinking would keep all of the index but its end, which is one loss fewer.
TEST_F(Git, LeavesAnEmptyIndexEvenWhenItSyncsAll) {
  const Outcome outcome = commit("--no-shrink --fs xfs", "-c core.fsync=all");
  ASSERT_EQ(verdict(outcome), "fails");
  extract(failure_with(outcome, "index file smaller than expected"));
  EXPECT_EQ(shell("wc -c < crashed/.git/index").out, "0\n");
}

TEST_F(RealProgram, AnUncheckedWriteInstallsAShortFile) {
  shell("echo old > data/f");
  const auto replace = [&](const std::string& faults, const std::string& write) {
    return run("--faults " + faults + " -- calls create t " + write + " 100 n fsync rename t f");
  };
  EXPECT_EQ(verdict(replace("power-loss", "write")), "holds");
  const Outcome unchecked = replace("all", "write");
  ASSERT_EQ(verdict(unchecked), "fails");
  extract(failure_with(unchecked, "f has 50 bytes"));
  EXPECT_EQ(shell("wc -c < crashed/f").out, "50\n");
  EXPECT_EQ(verdict(replace("all", "write-all")), "holds");
}

}  // namespace
}  // namespace cutpoint::test
