// Causes, the shrinker and the reports carry every kind of fault.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint {
namespace {

using testing::IsNotSubstring;
using testing::IsSubstring;

class FaultKinds : public testing::Test, protected test::Scratch {
 protected:
  /// Only its last crash matters.
  static constexpr std::string_view kCluttered = R"(
      "format_crashes": [{"cut": 1}], "restart": true, "script": [
        {"op": "put", "key": 2, "size": 520, "crashes": [{"cut": 2, "lost": [2], "garbage": 1}]},
        {"op": "put", "key": 3, "failed_calls": [{"call": 1, "error": "ENOSPC"}]},
        {"op": "put", "key": 1, "crashes": [{"cut": 2, "kill": true}]},
        {"op": "delete", "key": 1, "crashes": [{"cut": "return", "lost": [2], "garbage": 1}]}])";

  void write_file(std::string_view bugs, std::string_view rest, int compact_every = 3) const {
    write("file.json", fmt::format(R"({{"property": "crash-recovery", {},
        "subject": {{"type": "log-and-snapshot", "bugs": [{}], "compact_every": {}}}}})",
                                   rest, bugs, compact_every));
  }

  test::Outcome planted(const std::string& arguments) const {
    return shell(test::kPlantedProgram + " " + arguments);
  }

  std::string cause(const std::string& command) const {
    return planted(command + " --json").first("failures").items().at(0).find("cause")->text();
  }

  void expect_in_order(const std::string& text, std::initializer_list<const char*> parts) const {
    std::size_t at = 0;
    for (const char* part : parts) {
      at = text.find(part, at);
      ASSERT_NE(at, std::string::npos) << part << " is missing or out of order in\n" << text;
    }
  }
};

TEST_F(FaultKinds, ThoseThatDoNotMatterLeaveTheCauseAloneAndAreShrunkAway) {
  write_file(R"("delete-not-synced")", R"("faults": {"reorder": true})", 100);
  const std::string plain = cause("check file.json");
  write_file(R"("delete-not-synced")", kCluttered, 100);
  EXPECT_EQ(cause("replay file.json"), plain);
  EXPECT_EQ(cause("shrink file.json"), plain);
  Value file = parse_json(read("file.json"));
  EXPECT_EQ(file.find("script")->items().size(), 2U);
  const std::string shrunk = dump_json(file.set("failure", Value()));
  for (const char* key : {"in_format", "format_crashes", "restart", "kill", "garbage", "failed"}) {
    EXPECT_PRED_FORMAT2(IsNotSubstring, key, shrunk);
  }
}

TEST_F(FaultKinds, EachIsToldInItsPlace) {
  write_file(R"("delete-not-synced")", kCluttered, 100);
  expect_in_order(
      planted("replay file.json --html page.html").out,
      {"  format, cut after write 1 of 2", "put key=2", "---- crash, with garbage", "put key=3",
       "(reported the error)", "call 1 fails with ENOSPC", "append", "---- kill", "delete 1"});
  expect_in_order(read("page.html"), {"A crash in format", "Crash, with garbage",
                                      "call 1 fails with ENOSPC", "A kill in", "A crash in"});
}

TEST_F(FaultKinds, NoOrderIsOfferedForFaultsThatItsSearchLeavesOut) {
  write_file(R"("delete-not-synced")", kCluttered, 100);
  EXPECT_PRED_FORMAT2(IsNotSubstring, "\n  order ", planted("replay file.json").out);
  const test::Outcome outcome = planted("order file.json");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_PRED_FORMAT2(IsSubstring, "does not follow a kill", outcome.err);
}

TEST_F(FaultKinds, AnOrderKeepsAnAppendWhole) {
  write("file.json", R"({"subject": {"type": "append-log", "flaw": "rejects-short-tail"},
    "property": "crash-recovery", "script": [{"op": "append", "crashes": [{"cut": 2}]}]})");
  const std::string order = planted("order file.json").out;
  const std::size_t size = order.find("size 0 ->");
  const std::size_t data = order.find("write <");
  ASSERT_LT(size, data) << order;
  EXPECT_GT(order.find("sync", size), data) << order;
}

TEST_F(FaultKinds, AFailureOfAnAdapterListsItsProfiles) {
  const std::string spec = test::source_file("properties/planted/faults/fsync-after-rename.json");
  EXPECT_PRED_FORMAT2(IsSubstring, "possible on posix\n", planted("check -v " + spec).out);
}

TEST_F(FaultKinds, ShrinkingInPlaceSavesTheShrunkCorruptions) {
  write("file.json", R"({"subject": {"type": "sqlite"}, "property": "corruption",
    "script": [{"op": "put", "key": 0, "size": 8}], "corruptions": [
      {"kind": "flip", "file": "db", "offset": 700, "bit": 0},
      {"kind": "flip", "file": "db", "offset": 1023, "bit": 0}]})");
  ASSERT_EQ(planted("shrink file.json").code, 0);
  EXPECT_EQ(parse_json(read("file.json")).find("corruptions")->items().size(), 1U);
  EXPECT_EQ(planted("replay file.json").code, 1);
}

TEST_F(FaultKinds, AFailedCallThatMattersIsKeptAndNamesTheCause) {
  write_file("", R"("script": [{"op": "put", "key": 2}, {"op": "delete", "key": 2},
      {"op": "put", "key": 0}, {"op": "put", "key": 0}, {"op": "put", "key": 0},
      {"op": "put", "key": 0, "failed_calls": [{"call": 13}]}, {"op": "delete", "key": 0}])");
  const std::string found = cause("replay file.json");
  EXPECT_PRED_FORMAT2(IsSubstring, "-in-shorten_log-", found);
  EXPECT_EQ(cause("shrink file.json"), found);
  EXPECT_EQ(parse_json(read("file.json")).find("script")->items().size(), 4U);
  expect_in_order(planted("replay file.json").out,
                  {"fails with EIO, after write ", "shorten_log", "compact", "\n  restart"});
}

TEST_F(FaultKinds, AFailedCallThatStrikesNothingHasANote) {
  const auto replay_failing = [&](std::string_view call) {
    write_file("",
               fmt::format(R"("script": [{{"op": "put", "failed_calls": [{}], "key": 1}}])", call));
    return planted("replay file.json").out;
  };
  EXPECT_PRED_FORMAT2(IsSubstring, "call 9 strikes nothing", replay_failing(R"({"call": 9})"));
  EXPECT_PRED_FORMAT2(IsSubstring, "call 2 strikes nothing",
                      replay_failing(R"({"call": 2, "error": "short"})"));
  EXPECT_PRED_FORMAT2(IsNotSubstring, "strikes nothing", replay_failing(R"({"call": 2})"));
}

TEST_F(FaultKinds, NoCutFallsInsideAnAppendOrDecidesACause) {
  for (const char* bug : {R"("torn-record-rejected")", R"("log-cleared-first")"}) {
    std::vector<std::string> causes;
    for (const char* profile : {"posix", "xfs"}) {
      write_file(bug, fmt::format(R"("storage": {{"type": "disk", "profile": "{}"}},
          "faults": {{"tear": true}}, "script": [{{"op": "put", "key": 1, "size": 600}},
          {{"op": "put", "key": 2, "size": 600}}, {{"op": "put", "key": 3, "size": 600}}])",
                                  profile));
      causes.push_back(cause("check file.json"));
      const std::string text = planted("check file.json").out;
      const std::size_t cut = text.find("---- crash");
      ASSERT_NE(cut, std::string::npos) << text;
      const std::string after = text.substr(text.find('\n', cut) + 1);
      EXPECT_PRED_FORMAT2(IsNotSubstring, " write <", after.substr(0, after.find('\n')));
    }
    EXPECT_EQ(causes[0], causes[1]);
  }
}

TEST_F(FaultKinds, ARefusedOperationIsMarked) {
  std::string script;
  for (int key = 0; key < 40; ++key) {
    script += fmt::format(R"({{"op": "put", "key": {}, "size": 20}},)", key);
  }
  write("file.json", fmt::format(R"({{"property": "crash-recovery",
      "subject": {{"type": "flash-map-with-bugs", "bugs": ["delete-not-synced"]}},
      "faults": {{"reorder": true}}, "setup": [{} {{"op": "sync"}}],
      "script": [{{"op": "delete", "key": 0}}, {{"op": "delete", "key": 1}}]}})",
                                 script));
  const std::string text = planted("check file.json --html page.html").out;
  for (const std::string& report : {text, read("page.html")}) {
    EXPECT_PRED_FORMAT2(IsSubstring, "put key=39 size=20 fill=a (refused)", report);
    EXPECT_PRED_FORMAT2(IsNotSubstring, "put key=0 size=20 fill=a (refused)", report);
  }
}

TEST_F(FaultKinds, WhatWasNotTriedIsInEveryReport) {
  write_file("", R"("faults": {"reorder": true, "restart": true},
      "script": [{"op": "put", "key": 1}])",
             1);
  const test::Outcome json = planted("check file.json --json --html page.html");
  EXPECT_EQ(json.first("not_tried"),
            parse_json(R"(["tear", "kills", "in_format", "garbage", "io_errors"])"));
  EXPECT_GE(json.first("covered").integer(), json.first("states").integer());
  expect_in_order(read("page.html"), {"Not tried", "tear"});
  expect_in_order(planted("check file.json").out, {"not tried  tear"});
  expect_in_order(planted("check file.json --quiet").out, {"1 holds", "not tried: tear, kills"});
}

}  // namespace
}  // namespace cutpoint
