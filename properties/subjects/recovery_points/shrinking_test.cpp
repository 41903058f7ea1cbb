#include <gtest/gtest.h>

#include "support/program.hpp"

namespace cutpoint::test {
namespace {

/// The operations of the reproducer that a random search of long scripts ends with.
std::string shrunk_script(const std::string& bug) {
  const Scratch scratch;
  scratch.write("spec.json", R"({"subject": {"type": "recovery-)" + bug + R"("},
      "property": "model", "search": {"mode": "random", "max_ops": 200}})");
  const Outcome outcome = scratch.shell(kPlantedProgram + " check spec.json --json --jobs 1");
  const Value paths = outcome.first("reproducers");
  const Value reproducer = parse_json(scratch.read(paths.items().at(0).text()));
  std::string names;
  for (const Value& step : reproducer.find("script")->items()) {
    names += step.find("op")->text() + " ";
  }
  return names;
}

TEST(PlantedRecoveryBugs, ShrinkToTheShortestScripts) {
  EXPECT_EQ(shrunk_script("middle-writes-lost"), "establish establish write establish discard ");
  EXPECT_EQ(shrunk_script("later-point-kept"), "establish establish restore ");
  EXPECT_EQ(shrunk_script("oldest-not-filed"), "establish write discard ");
  EXPECT_EQ(shrunk_script("pass-wraps"), "clear-bits ");
}

}  // namespace
}  // namespace cutpoint::test
