#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/program.hpp"

namespace cutpoint::test {
namespace {

/// The steps of the reproducer that a search for a planted bug ends with.
std::vector<Value> shrunk_steps(const std::string& spec) {
  const Scratch scratch;
  scratch.write("spec.json", spec);
  const Outcome outcome = scratch.shell(kPlantedProgram + " check spec.json --json --jobs 1");
  EXPECT_EQ(outcome.code, 1) << outcome.err;
  const std::string path = outcome.first("reproducers").items().at(0).text();
  return parse_json(scratch.read(path)).find("script")->items();
}

struct Bug {
  const char* subject;
  std::size_t most_operations;
  std::size_t crashes;
};

// The fewest that each bug needs, but for garbage collection. Three large puts reach that, and the
// shrinker never makes one value larger so as to drop another.
constexpr Bug kBugs[] = {{"commit-without-sync", 1, 1},
                         {"rename-before-sync", 1, 1},
                         {"torn-record-rejected", 1, 1},
                         {"torn-program-looks-erased", 2, 1},
                         {"unfinished-entry-overwritten", 2, 1},
                         {"cut-in-collection", 8, 1},
                         {"unsafe-recovery", 1, 2}};

TEST(PlantedStores, EachBugIsFoundInLongRandomScriptsAndShrunk) {
  for (const Bug& bug : kBugs) {
    SCOPED_TRACE(bug.subject);
    const std::vector<Value> script = shrunk_steps(fmt::format(R"({{
      "subject": {{"type": "{}"}}, "property": "crash-recovery", "search": {{"mode": "random"}},
      "faults": {{"crashes": 2, "reorder": true, "tear": true}}}})",
                                                               bug.subject));
    std::size_t crashes = 0;
    for (const Value& operation : script) {
      const Value* struck = operation.find("crashes");
      crashes += struck != nullptr ? struck->items().size() : 0;
    }
    EXPECT_LE(script.size(), bug.most_operations);
    EXPECT_EQ(crashes, bug.crashes);
  }
}

std::string shrunk_script(const std::string& bug) {
  std::string names;
  for (const Value& step : shrunk_steps(R"({"subject": {"type": "recovery-)" + bug + R"("},
      "property": "model", "search": {"mode": "random", "max_ops": 200}})")) {
    names += step.find("op")->text() + " ";
  }
  return names;
}

TEST(PlantedRecoveryBugs, ShrinkToTheShortestScripts) {
  EXPECT_EQ(shrunk_script("middle-writes-lost"), "establish establish write establish discard ");
  EXPECT_EQ(shrunk_script("later-point-kept"), "establish establish restore ");
  EXPECT_EQ(shrunk_script("oldest-not-filed"), "establish write discard ");
  // `clear-bits` can fail by itself, but here `restore` showed it, and that is part of the cause.
  EXPECT_EQ(shrunk_script("pass-wraps"),
            "establish establish set-bit establish restore clear-bits restore ");
}

}  // namespace
}  // namespace cutpoint::test
