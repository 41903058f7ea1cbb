// Small real programs, and the file systems on which a crash can leave a certain outcome of each.

#include <fmt/core.h>

#include <set>

#include "tracer/user.hpp"

namespace cutpoint::test {
namespace {

using Names = std::set<std::string>;

const Names kEveryProfile{"posix", "ext4", "ext4-writeback", "ext4-journal", "xfs", "btrfs"};
const Names kAllButJournal{"posix", "ext4", "ext4-writeback", "xfs", "btrfs"};

struct LitmusProgram {
  std::string name;
  std::string calls;
  std::string outcome;  ///< a line of shell that succeeds if it is so
  Names possible_on;
};

/// `f` starts as 2,500 bytes, and `large` as ten blocks. Old bytes are "o", and new ones "n".
const std::vector<LitmusProgram> kLitmusPrograms{
    {"RemovalAndSyncElsewhere",
     "unlink f create other/g fsync",
     "[ -e f -a -e other/g ]",
     {"posix", "btrfs"}},
    {"RenameOverAFile",
     "create t write 2500 n rename t f directory . fsync",
     "[ -e f -a ! -s f ]",
     {"posix", "ext4", "ext4-writeback", "xfs", "btrfs"}},
    {"RenameToANewName", "create t write 2500 n rename t g directory . fsync", "[ -e g -a ! -s g ]",
     kAllButJournal},
    {"TruncateAndWrite", "create f write 2500 n", "[ -e f -a ! -s f ]", kEveryProfile},
    {"AppendEndsInZeros",
     "append f write 2500 n",
     R"sh([ "$(tail -c 1 f | tr '\0' z)" = z ])sh",
     {"posix", "ext4", "ext4-writeback"}},
    {"AppendAndSyncAnotherFile", "append f write 2500 n create g write 1 n fsync",
     "[ -s g ] && grep -q n g && ! grep -q n f", kAllButJournal},
    {"SyncOfANewFile",
     "create g write 2500 n fsync",
     "[ $CUTPOINT_DONE = 1 -a ! -e g ]",
     {"posix"}},
    {"RenameWithNoDirectorySync", "create t write 2500 n fsync rename t f",
     "[ $CUTPOINT_DONE = 1 ] && grep -q o f", kEveryProfile},
    {"OverwritesOutOfOrder", "open large pwrite 36864 4096 n pwrite 0 4096 n",
     "! head -c 4096 large | grep -q o && ! tail -c 4096 large | grep -q n", kAllButJournal},
    {"SyncFileRange", "append f write 2500 n sync-range", "[ $CUTPOINT_DONE = 1 ] && ! grep -q n f",
     kEveryProfile},
};

class Litmus : public UserTest, public testing::WithParamInterface<LitmusProgram> {};

TEST_P(Litmus, IsPossibleOnTheseProfilesAlone) {
  shell("cd data && mkdir other && calls create f write 2500 o create large write 40960 o");
  Names found;
  for (const std::string& profile : kEveryProfile) {
    // A spec, since `check` stops at its first failure and `run` does not.
    home_.write("spec.json",
                fmt::format(R"({{"subject": {{"type": "program", "dir": "data", "check": {},
                    "operations": [{{"name": "step", "run": "calls {}"}}]}},
                    "storage": {{"type": "disk", "profile": "{}"}}, "property": "crash-recovery",
                    "faults": "power-loss", "script": [{{"op": "step"}}]}})",
                            dump_json(Value("! { " + GetParam().outcome + "; }")), GetParam().calls,
                            profile));
    const std::string result =
        verdict(shell("cutpoint check --allow-commands --no-shrink --json --jobs 1 spec.json"));
    ASSERT_TRUE(result == "holds" || result == "fails") << profile << ": " << result;
    if (result == "fails") {
      found.insert(profile);
    }
  }
  EXPECT_EQ(found, GetParam().possible_on);
}

INSTANTIATE_TEST_SUITE_P(RealPrograms, Litmus, testing::ValuesIn(kLitmusPrograms),
                         [](const auto& given) { return given.param.name; });

}  // namespace
}  // namespace cutpoint::test
