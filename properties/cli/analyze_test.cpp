#include <gtest/gtest.h>

#include "support/program.hpp"

namespace cutpoint::test {
namespace {

TEST(Analyze, GivesTheFiguresAndOrdersAsJson) {
  const Outcome outcome = Scratch().cutpoint("analyze --pointers=1,2 --json");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(to_text(outcome.json().find("external")->find("order")->items().at(2)),
            to_text("N-1 pointer +2, pointer +1"));
  Value answer = outcome.json();
  answer.find("external")->set("order", "checked");
  EXPECT_EQ(dump_json(answer), dump_json(parse_json(R"({
      "r": 1, "detectability": 3, "c1": 3, "c2": 4, "p": 2, "m_M": 2, "p_M": 1,
      "main": {"theorem": false, "order": null},
      "external": {"theorem": true, "order": "checked", "write_once": true}})")));
}

TEST(Analyze, NamesTheInequalityThatFailsAndAStateTooFarFromBothLists) {
  const Outcome outcome = Scratch().cutpoint("analyze --pointers=1,-2");
  EXPECT_EQ(outcome.code, 0);
  for (const char* text : {"c2 = 4 > 2r+1 = 3", "c2-m_M = 3 > 2r = 2",
                           "5 changes from the list before and 2 from the list after"}) {
    EXPECT_NE(outcome.out.find(text), std::string::npos) << outcome.out;
  }
}

TEST(Analyze, RefusesABadVectorWithTheReason) {
  const std::vector<std::pair<std::string, std::string>> reasons{
      {"= --json", "empty"},
      {" ''", "empty"},
      {"=1,0", "zero"},
      {"=1,-17", "limit of 16"},
      {"=99999999999", "limit of 16"},
      {"=1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1", "17 pointers"},
      {"=1,,2", "not a whole number"},
      {"=1,2x", "not a whole number"}};
  const Scratch scratch;
  for (const auto& reason : reasons) {
    const Outcome outcome = scratch.cutpoint("analyze --pointers" + reason.first);
    EXPECT_EQ(outcome.code, 2) << reason.first;
    EXPECT_NE(outcome.err.find(reason.second), std::string::npos) << outcome.err;
  }
}

}  // namespace
}  // namespace cutpoint::test
