#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/program.hpp"

namespace cutpoint::test {
namespace {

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
    const Scratch scratch;
    scratch.write("spec.json", fmt::format(R"({{
      "subject": {{"type": "{}"}}, "property": "crash-recovery", "search": {{"mode": "random"}},
      "faults": {{"crashes": 2, "reorder": true, "tear": true}}}})",
                                           bug.subject));
    const Outcome outcome = scratch.shell(kPlantedProgram + " check spec.json --json --jobs 1");
    ASSERT_EQ(outcome.code, 1) << outcome.err;

    const Value file = parse_json(scratch.read(outcome.first("reproducers").items().at(0).text()));
    const std::vector<Value>& script = file.find("script")->items();
    std::size_t crashes = 0;
    for (const Value& operation : script) {
      const Value* struck = operation.find("crashes");
      crashes += struck != nullptr ? struck->items().size() : 0;
    }
    EXPECT_LE(script.size(), bug.most_operations);
    EXPECT_EQ(crashes, bug.crashes);
  }
}

}  // namespace
}  // namespace cutpoint::test
