// What comparing less often gains, beside release 0.1, for stores whose contents are costly to
// read.

#include "release.hpp"

namespace cutpoint::bench {
namespace {

constexpr int kRounds = 5;

/// Builds contents/subject.cpp against the release's own headers and libraries.
std::string build_release_harness(const Workshop& shop) {
  shop.run(
      fmt::format("b=$CUTPOINT_RELEASE_BUILD && "
                  "s=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' \"$b/CMakeCache.txt\") && "
                  "g++ -std=c++20 -O2 -I \"$s/src\" -o release-harness {} "
                  "-Wl,--whole-archive \"$b/src/libcutpoint_cli.a\" -Wl,--no-whole-archive "
                  "\"$b/src/libcutpoint_engine.a\" -lfmt -lrapidcheck",
                  shell_word(CUTPOINT_SOURCE_DIR "/ci/benchmarks/contents/subject.cpp")));
  return "./release-harness";
}

Value random_search(const char* subject, int max_ops, int cases) {
  Value search = Value::object().set("mode", "random").set("max_ops", max_ops).set("cases", cases);
  return Value::object()
      .set("subject", Value::object().set("type", subject))
      .set("property", "crash-recovery")
      .set("search", search);
}

/// A spec that must reach a label gets the scripts of release 0.1, so both sides do the same work.
Value with_the_same_scripts(Value spec) {
  Value search = *spec.find("search");
  return spec.set("search", search.set("must_reach", Value::list().push("append")));
}

void compare(const Workshop& shop, std::string_view what, const std::string& now,
             const std::string& then, const Value& spec) {
  Rounds ratios;
  for (int round = 0; round < kRounds; ++round) {
    const double before = check_with(shop, then, spec).states_a_second();
    ratios.add(check_with(shop, now, spec).states_a_second() / before);
  }
  print_at_least(what, ratios.median(), 3);
  ratios.print_range();
}

void run() {
  fmt::print("States a second in random search, against release 0.1\n");
  const std::optional<std::string> release = find_release("costly contents");
  if (!release) {
    return;
  }
  const Workshop shop;
  const std::string then = build_release_harness(shop);
  const std::string now = shell_word(CUTPOINT_BINARY_DIR "/bench-contents-harness");
  compare(shop, "a log with CRCs, up to 20 operations", now, then,
          with_the_same_scripts(random_search("checked-log", 20, 1000)));
  compare(shop, "a log with CRCs, up to 100 operations", now, then,
          with_the_same_scripts(random_search("checked-log", 100, 100)));
  compare(shop, "a log with CRCs, up to 200 operations", now, then,
          with_the_same_scripts(random_search("checked-log", 200, 32)));
  compare(shop, "SQLite, up to 20 operations", kProgram, *release, random_search("sqlite", 20, 60));
}

}  // namespace
}  // namespace cutpoint::bench

int main() { cutpoint::bench::run(); }
