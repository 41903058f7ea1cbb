#include <gtest/gtest.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

#include "cutpoint/formats/reproducer_format.hpp"
#include "support/program.hpp"

namespace cutpoint::test {
namespace {

using testing::IsSubstring;

class Shell : public testing::Test {
 protected:
  Outcome type(const std::string& source, const std::string& lines) const {
    scratch_.write("typed", lines);
    return scratch_.shell(kProgram + " shell " + source + " <typed");
  }

  Scratch scratch_;
};

/// Each transcript starts with "$ cutpoint shell", and what is typed follows a prompt.
TEST_F(Shell, DoesWhatTheManualShows) {
  std::istringstream manual(read_file(CUTPOINT_SOURCE_DIR "/docs/shell.md"));
  const std::string start = "$ cutpoint shell";
  int transcripts = 0;
  for (std::string first; std::getline(manual, first);) {
    if (!first.starts_with(start)) {
      continue;
    }
    std::string typed;
    std::string shown;
    for (std::string line; std::getline(manual, line) && line != "```";) {
      const std::size_t prompt = line.find("> ");
      if (prompt != std::string::npos && prompt > 0 && line.find(' ') == prompt + 1) {
        typed += line.substr(prompt + 2) + "\n";
      } else {
        shown += line + "\n";
      }
    }
    const Outcome outcome = type(first.substr(start.size()), typed);
    EXPECT_EQ(outcome.out, shown);
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    ++transcripts;
  }
  EXPECT_GE(transcripts, 3);
}

TEST_F(Shell, AMistakeGetsAHintAndChangesNothing) {
  const std::string before = "insert 1\ninsert 2\n";
  const std::string after = "dump\nmangles\npoints\ncrash 3\ncorrect\nsave s.json\n";
  const Outcome clean = type("", before + after);
  const std::string saved = scratch_.read("s.json");
  const Outcome mistaken = type("", before +
                                        "isnert 3\ninsert\ninsert -1\ninsert 1 2\nset 2 9 0\n"
                                        "set 2 count x\nrecord 999999\ncrash 99\ncrash 8 lose "
                                        "1\nrestore 1\nselect 0\nmangle 1 odd\nstep\n"
                                        "save \"s\n" +
                                        after);
  EXPECT_EQ(mistaken.out, clean.out);
  EXPECT_EQ(scratch_.read("s.json"), saved);
  EXPECT_EQ(clean.code, 0);
  EXPECT_EQ(mistaken.code, 2);
  EXPECT_EQ(std::count(mistaken.err.begin(), mistaken.err.end(), '\n'), 14);
  EXPECT_PRED_FORMAT2(IsSubstring, "line 3: unknown command \"isnert\"; did you mean \"insert\"?",
                      mistaken.err);
}

TEST_F(Shell, ReadsAScriptSavedOnWindows) {
  EXPECT_EQ(type("", "\xEF\xBB\xBFinsert 1\r\n\r\n# it's \"fine\r\nprint").out, "inserted\n[1]\n");
}

TEST_F(Shell, AnUpdateStopsAtACycle) {
  const Outcome outcome =
      type("binary-tree", "insert 1\nset 2 right 2\ninsert 5\nset 2 right null\ninsert 5\nprint\n");
  EXPECT_PRED_FORMAT2(IsSubstring, "stopped by damage: the right pointer of record 2", outcome.out);
  EXPECT_TRUE(outcome.out.ends_with("inserted\n[1, 5]\n")) << outcome.out;
}

TEST_F(Shell, ComparesWithTheModelWhereTheDetectorIsBlind) {
  EXPECT_PRED_FORMAT2(IsSubstring,
                      "no damage found\nwrong: the model allows [1], but the contents are "
                      "[]\nwrong: it replied false",
                      type("binary-tree", "insert 1\nset 1 left null\ncheck\nsearch 1\n").out);
}

TEST_F(Shell, APointOutlastsCrashesAndDamage) {
  const std::string look = "dump\nmangles\ncheck\ninsert 9\ndump\n";
  const std::string start = "insert 1\ninsert 2\ncrash 6\ncorrect\nmangle\nestablish\n";
  const std::string direct = type("compound", start + look).out;
  const std::string detour = type("compound", start +
                                                  "correct\nestablish\ndelete 1\ncrash 4\ncorrect\n"
                                                  "mangle 9\nestablish\ndiscard 2\nrestore 1\n" +
                                                  look)
                                 .out;
  const std::string mark = "point 1\n";
  EXPECT_EQ(detour.substr(detour.rfind(mark)), direct.substr(direct.rfind(mark)));
  EXPECT_TRUE(type("", "establish\nestablish\nestablish\ndiscard 1\nrestore 2\npoints\n")
                  .out.ends_with("restored point 2\npoint 2\n"));
}

TEST_F(Shell, RefusesToSaveWhatWouldNotReplay) {
  const Outcome outcome = type("", "insert 1\ncrash 2\ncorrect\nmangle\nsave s.json\n");
  EXPECT_PRED_FORMAT2(IsSubstring, "crashes or damage, not both", outcome.err);
  EXPECT_FALSE(std::filesystem::exists(scratch_.path("s.json")));
}

TEST_F(Shell, SavesOverNothingButAReproducer) {
  const std::string spec = R"({"subject": {"type": "hash"}, "property": "model"})";
  scratch_.write("spec.json", spec);
  EXPECT_EQ(type("spec.json", "insert 1\nsave spec.json\n").code, 2);
  EXPECT_EQ(scratch_.read("spec.json"), spec);
}

TEST_F(Shell, StepsThroughEachReproducerOfTheCorpusToItsFailure) {
  for (const std::string& path : find_json_files(CUTPOINT_SOURCE_DIR "/corpus")) {
    const Reproducer opened = load_reproducer(path);
    const Outcome outcome = type(shell_word(path), "step all\ncheck\nsave again.json\n");
    if (const Scenario& faults = opened.the_case.scenario;
        !faults.failed_calls.empty() || (!faults.crashes.empty() && faults.has_damage())) {
      EXPECT_PRED_FORMAT2(IsSubstring, "the shell has no steps for", outcome.err) << path;
      continue;
    }
    ASSERT_EQ(outcome.code, 0) << path << outcome.err;
    EXPECT_EQ(load_reproducer(scratch_.path("again.json")).the_case.scenario,
              opened.the_case.scenario)
        << path;
    const auto shows = [&](const char* text) {
      return outcome.out.find(text) != std::string::npos;
    };
    if (opened.expect.signature.ends_with("/unrecoverable")) {
      EXPECT_TRUE(shows("uncorrectable")) << path << outcome.out;
    } else if (opened.expect.signature.ends_with("/wrong-contents")) {
      EXPECT_TRUE(shows("wrong: the model allows")) << path << outcome.out;
    } else if (opened.expect.signature.ends_with("/undetected")) {
      EXPECT_TRUE(shows("> check\nno damage found")) << path << outcome.out;
    }
  }
}

/// Reads until the text appears.
bool shows(int terminal, const std::string& text) {
  std::string seen;
  char letter = 0;
  for (pollfd wanted{terminal, POLLIN, 0}; !seen.ends_with(text); seen += letter) {
    if (poll(&wanted, 1, 60'000) != 1 || read(terminal, &letter, 1) != 1) {
      return false;
    }
  }
  return true;
}

TEST_F(Shell, EditsLinesAndRecallsThemAtATerminal) {
  int terminal = -1;
  const pid_t child = forkpty(&terminal, nullptr, nullptr, nullptr);
  ASSERT_GE(child, 0);
  if (child == 0) {
    execl(CUTPOINT_BINARY_DIR "/cutpoint", "cutpoint", "shell", nullptr);
    _exit(127);
  }
  const auto answers = [&](const std::string& keys, const std::string& text) {
    // The prompt is shown just before the terminal stops editing lines itself.
    bool ready = shows(terminal, "list> ");
    for (termios mode{};
         ready && tcgetattr(terminal, &mode) == 0 && (mode.c_lflag & ICANON) != 0;) {
      usleep(1000);
    }
    return ready && write(terminal, keys.data(), keys.size()) > 0 && shows(terminal, text);
  };
  EXPECT_TRUE(answers("nsert 1\001i\n", "inserted"));  // Ctrl-A goes to the start
  EXPECT_TRUE(answers("\020\n", "already there"));     // Ctrl-P recalls the last line
  close(terminal);
  waitpid(child, nullptr, 0);
}

}  // namespace
}  // namespace cutpoint::test
