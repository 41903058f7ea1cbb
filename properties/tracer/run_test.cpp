// `cutpoint run` as a command: its ways to judge, its errors, its files and its safety.

#include <fmt/core.h>

#include "tracer/user.hpp"

namespace cutpoint::test {
namespace {

constexpr const char* kSafeReplace = "calls create t write-all 4 n fsync rename t f";

class RunCommand : public UserTest {
 protected:
  RunCommand() { shell("echo old > data/f"); }

  static testing::AssertionResult is_error(const Outcome& outcome, std::string_view words) {
    return outcome.code == 2 && (outcome.out + outcome.err).find(words) != std::string::npos
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << outcome.code << ": " << outcome.out << outcome.err;
  }

  void install(const std::string& name, const std::string& script) const {
    home_.write("bin/" + name, "#!/bin/sh\n" + script + "\n");
    std::filesystem::permissions(home_.path("bin/" + name), std::filesystem::perms::all);
  }
};

TEST_F(RunCommand, EachWayToJudgeTellsARewriteFromAReplacement) {
  for (const std::string judge : {"", "--show 'cat f'", "--check 'test -s f'"}) {
    EXPECT_EQ(verdict(run(judge + " --step 'echo new > f'")), "fails") << judge;
    EXPECT_EQ(verdict(run(judge + " -- " + kSafeReplace)), "holds") << judge;
  }
}

TEST_F(RunCommand, DurableAsksForTheDirectorySync) {
  EXPECT_EQ(verdict(run(fmt::format("--durable -- {}", kSafeReplace))), "fails");
  EXPECT_EQ(verdict(run(fmt::format("--durable -- {} directory . fsync", kSafeReplace))), "holds");
}

TEST_F(RunCommand, ACheckIsToldWhatHadBeenPrinted) {
  const std::string check =
      R"(--check '! grep -q saved "$CUTPOINT_OUTPUT" || grep -q nn f' -- calls append f write 2 n )";
  EXPECT_EQ(verdict(run(check + "print saved fsync")), "fails");
  EXPECT_EQ(verdict(run(check + "fsync print saved")), "holds");
}

TEST_F(RunCommand, SaysSoIfAPipeHidesAComplaintOfShow) {
  const std::string step = " --step 'echo a > g; sync g; echo b >> g'";
  const std::string show = "{ cat f; [ -s g -o ! -e g ] || echo empty >&2; }";
  const Outcome hidden = run("--show '" + show + " | sort'" + step);
  EXPECT_EQ(verdict(hidden), "holds");
  EXPECT_NE(hidden.out.find("complained after a crash"), std::string::npos);
  EXPECT_EQ(verdict(run("--show '" + show + " 2>&1 | sort'" + step)), "fails");
}

TEST_F(RunCommand, NamesTheOwnCodeOfAStaticProgram) {
  const Value failure = failure_with(run("-- calls create t write 4 n rename t f"), "f is empty");
  ASSERT_NE(failure.find("site"), nullptr);
  EXPECT_EQ(failure.find("site")->text().find("libc"), std::string::npos);
}

/// Sixteen files give too many images to try. The one that fails is a mix that no sample has.
TEST_F(RunCommand, ManyUnsyncedWritesAreStillCoveredByWhatTheCheckReads) {
  shell("cd data; for i in $(seq 16); do printf o > $i; done");
  std::string step = "-- calls";
  for (int file = 1; file <= 16; ++file) {
    step += fmt::format(" open {} pwrite 0 1 n", file);
  }
  const Outcome sound = run("--check 'cat 2 5 9' " + step);
  EXPECT_EQ(verdict(sound), "holds");
  EXPECT_EQ(dump_json(sound.first("exhaustive")), dump_json(Value(true)));
  EXPECT_EQ(verdict(run("--check '[ $(cat 2 4 6 8 10 12 14 16) != nonoonno ]' " + step)), "fails");
}

TEST_F(RunCommand, TraceListsTheCallsUnderTheNamesThatTheirFilesHaveByThen) {
  EXPECT_EQ(shell("cutpoint run --trace --dir data -- calls mkdir d create d/t rename d e "
                  "write 4 n fsync open f map 4 store 1 2 n msync | tail -n +2 | "
                  "cut -c 3-58 | sed 's/ *$//'")
                .out,
            "mkdir d\ncreate d/t\nrename d to e\nwrite e/t +0, 4 bytes\nfsync e/t\n"
            "write f +1, 2 bytes, mapped\nsync f +0, 4,096 bytes\n");
}

TEST_F(RunCommand, CutsTheRecovery) {
  const auto recover = [&](const std::string& command) {
    return run(fmt::format("--show 'cat f' --recover '{}' -- {}", command, kSafeReplace));
  };
  EXPECT_EQ(verdict(recover("old=$(cat f); cp f g; cat g > f")), "fails");
  EXPECT_EQ(verdict(recover("cp f g; sync g; mv g f")), "holds");
}

TEST_F(RunCommand, GivesTheProgramAFullDiskAndAFailedSync) {
  const std::string flags = R"(--faults '{"preset": "power-loss", "io_errors": 1}' --durable )";
  const auto replace = [&](const std::string& sync) {
    return run(flags + "-- calls create t write-all 4 n " + sync + " rename t f directory . fsync");
  };
  EXPECT_EQ(verdict(replace("fsync-with-retry")), "fails");
  EXPECT_EQ(verdict(replace("fsync")), "holds");
  EXPECT_EQ(verdict(run(flags + "--step 'echo new > t; sync t && mv t f && sync .'")), "fails");
  EXPECT_EQ(verdict(run(flags + "--step 'echo new > t && sync t && mv t f && sync .'")), "holds");
}

TEST_F(RunCommand, ATestThatCanShowNothingIsAnError) {
  EXPECT_TRUE(is_error(run("--step 'echo no >&2; exit 3'"), "with no fault, step 1"));
  EXPECT_TRUE(is_error(run("-- no-such-program"), "No such file"));
  EXPECT_TRUE(is_error(run("--setup false --step 'echo a > g'"), "the setup exited"));
  EXPECT_TRUE(is_error(run("--check 'test ! -e g' --step 'echo a > g'"), "fails with no crash"));
  EXPECT_TRUE(is_error(run("--show 'echo $$' --step 'echo a > g'"), "varies by itself"));
  EXPECT_TRUE(is_error(run("-- cat f"), "no step changed"));
  EXPECT_TRUE(is_error(run("--step \"echo a > $PWD/data/f\""), "in the starting directory"));
  EXPECT_EQ(shell("cat data/*").out, "old\n");
}

TEST_F(RunCommand, ACheckThatHangsIsAFailure) {
  const Outcome outcome =
      run("--no-shrink --faults kill --timeout 2s --check 'test -s f || sleep 100' "
          "--step 'echo new > f'");
  ASSERT_EQ(verdict(outcome), "fails");
  EXPECT_EQ(outcome.first("signature").text(), "crash-recovery/hang");
}

TEST_F(RunCommand, ResultsDoNotDependOnJobsOrShards) {
  const std::string work = " --json --dir data --step 'echo a > f' --step 'echo b > g; mv g f'";
  const Outcome alone = shell("cutpoint run --jobs 1" + work);
  ASSERT_EQ(verdict(alone), "fails");
  const Outcome shared = shell("cutpoint run --jobs 3" + work);
  const Outcome merged =
      shell(fmt::format("for i in 0 1; do cutpoint run --shard $i/2 {} > $i.json; done; "
                        "cutpoint merge --allow-commands --json 0.json 1.json",
                        work));
  for (const Outcome& other : {shared, merged}) {
    ASSERT_EQ(verdict(other), "fails");
    EXPECT_EQ(dump_json(other.first("states")), dump_json(alone.first("states")));
    EXPECT_EQ(other.first("failures").items().size(), alone.first("failures").items().size());
  }
}

TEST_F(RunCommand, AReproducerFollowsAProgramThatVariesAndPassesOnceItIsFixed) {
  // Each run makes one more file before the rewrite, so that no cut keeps its number.
  install("save", R"(echo >> ~/runs; for i in $(seq $(wc -l < ~/runs)); do : > t$i; done
                     calls create f write 4 n)");
  const Outcome found = run("--show 'cat f' -- save");
  ASSERT_EQ(verdict(found), "fails");
  const std::string replay =
      "cutpoint replay --allow-commands --json " + shell_word(reproducer_in(found));
  EXPECT_EQ(verdict(shell(replay)), "fails");
  install("save", kSafeReplace);
  EXPECT_EQ(verdict(shell(replay)), "holds");
}

TEST_F(RunCommand, ExtractGivesTheBytesThatFailedAndNotThoseOfANewRun) {
  const Outcome found =
      run("--check 'test -s f || ! cat id' --step 'echo $$ > id; sync id; "
          "echo new > f'");
  ASSERT_EQ(verdict(found), "fails");
  const Value failure = failure_with(found, "the check exited");
  extract(failure);
  const std::string id = shell("tr -d '\\n' < crashed/id").out;
  EXPECT_TRUE(failure.find("message")->text().ends_with(": " + id)) << id << found.out;
}

TEST_F(RunCommand, NoCommandRunsTheCommandsOfAFileUnlessItIsAllowed) {
  const Outcome found = run("--save spec.json --step 'echo > ~/ran; echo new > f'");
  ASSERT_EQ(verdict(found), "fails");
  const std::string saved = shell_word(reproducer_in(found));
  shell("cutpoint check --allow-commands --json --shard 0/1 spec.json > shard.json; rm ran");
  for (const std::string& command : std::vector<std::string>{
           "check spec.json", "check " + saved, "replay " + saved, "replay --extract out " + saved,
           "shrink " + saved, "order " + saved, "merge shard.json", "shell spec.json",
           "experiment spec.json"}) {
    const Outcome refused = shell("cutpoint " + command);
    EXPECT_TRUE(is_error(refused, command.starts_with("exp") ? "" : "--allow-commands")) << command;
  }
  EXPECT_NE(shell("test -e ran").code, 0);
  EXPECT_EQ(shell("cutpoint check --allow-commands spec.json").code, 1);
}

TEST_F(RunCommand, AParameterReachesItsCommandAsAVariableAndNeverAsShellText) {
  home_.write("spec.json", R"json({
    "subject": {"type": "program", "dir": "data", "operations": [
      {"name": "put", "run": "printf '%s\\n' \"$text\" | tee -a ~/seen > t; sync t; mv t f",
       "parameters": [{"name": "text", "values": ["$(touch ~/ran)", "'; touch ~/ran; '"]}]}]},
    "property": "crash-recovery", "faults": "power-loss", "search": {"max_ops": 1}})json");
  EXPECT_EQ(verdict(shell("cutpoint check --allow-commands --json --jobs 1 spec.json")), "holds");
  EXPECT_EQ(shell("sort -u seen; ls ran").out, "$(touch ~/ran)\n'; touch ~/ran; '\n");
}

TEST_F(RunCommand, ARandomScriptIsShrunkToTheStepsThatMatter) {
  home_.write("spec.json", R"json({
    "subject": {"type": "program", "dir": "data", "operations": [
      {"name": "put", "run": "echo $key > t; test -e hurry || sync t; mv t f",
       "parameters": [{"name": "key", "key": true}]},
      {"name": "hurry", "run": ": > hurry"}]},
    "property": "crash-recovery", "faults": {"reorder": true},
    "search": {"mode": "random", "max_ops": 8, "cases": 30}})json");
  const Outcome outcome = shell("cutpoint check --allow-commands --json --jobs 1 spec.json");
  ASSERT_EQ(verdict(outcome), "fails");
  const Value saved = parse_json(home_.read(reproducer_in(outcome)));
  std::string operations;
  for (const Value& step : saved.find("script")->items()) {
    operations += step.find("op") != nullptr ? step.find("op")->text() + " " : "";
  }
  EXPECT_EQ(operations, "hurry put ");
}

/// Each command notes its process and a daemon of its own, and stops at a given one of its runs.
TEST_F(RunCommand, AKillAtAnyStageLeavesNoProcessAndTheNextRunClearsUp) {
  install("pause", R"(setsid sleep 600 & echo $! $$ >> ~/processes
                      [ $(wc -l < ~/processes) -lt $STOP_AT ] || { echo > ~/paused; sleep 600; })");
  for (const int stop_at : {1, 2, 3, 5, 8}) {
    const Outcome killed = shell(fmt::format(R"sh(
      rm -f processes paused; mkfifo paused
      STOP_AT={} cutpoint run --fresh --jobs 2 --dir data --setup pause --recover pause \
        --step 'echo new > f; pause' --check 'pause; test -s f' > /dev/null &
      timeout 120 cat paused > /dev/null || exit 3
      all="$(cat processes /proc/$!/task/*/children)"
      kill -KILL $!
      for id in $all; do
        timeout 60 sh -c "while grep -qs . /proc/$id/cmdline; do sleep 0.01; done" || exit 4
      done
      ls scratch | wc -l; cat data/*)sh",
                                             stop_at));
    EXPECT_EQ(killed.code, 0) << stop_at << killed.err;
    EXPECT_EQ(killed.out, "1\nold\n") << stop_at;
  }
  EXPECT_EQ(verdict(run(std::string("-- ") + kSafeReplace)), "holds");
  EXPECT_EQ(shell("ls scratch").out, "");
}

TEST_F(RunCommand, LinksInTheDirectoryAreCopiedAndNeverFollowed) {
  shell("mkdir outside; echo kept > outside/f; ln -s \"$PWD/outside\" data/d");
  EXPECT_EQ(verdict(run("--fs posix --check 'ls -R' --step 'rm d; mkdir d; echo a > d/f'")),
            "holds");
  EXPECT_EQ(shell("cat outside/*").out, "kept\n");
}

TEST_F(RunCommand, RefusesATraceThatIsTooLarge) {
  EXPECT_TRUE(is_error(run("-- dd if=/dev/zero of=g bs=257M count=1"), "at most 256 MiB"));
}

TEST_F(RunCommand, SaysHowToAllowPtrace) {
  EXPECT_TRUE(is_error(shell("calls without-ptrace cutpoint run --dir data -- gzip f"),
                       "--cap-add SYS_PTRACE"));
}

}  // namespace
}  // namespace cutpoint::test
