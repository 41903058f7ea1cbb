// What it costs to put a subject's globals back before each start, and to fork for each instead.

#include "command.hpp"
#include "measure.hpp"

namespace cutpoint::bench {
namespace {

constexpr int kRuns = 5;

/// Processor time, of a search that must hold.
double seconds_for_each_state(const std::string& harness, bool forks) {
  const Workshop shop;
  shop.write("spec.json", fmt::format(R"({{"subject": {{"type": "log", "global_state": {}}},
                 "property": "crash-recovery", "faults": {{"crashes": 2, "tear": true}},
                 "search": {{"mode": "random", "max_ops": 16, "cases": {}}}}})",
                                      forks, forks ? 30 : 3000));
  const Finished finished =
      shop.run(shell_word(CUTPOINT_BINARY_DIR "/" + harness) + " check spec.json --jobs 1 --json");
  const Value result = parse_json(finished.output).find("results")->items().at(0);
  if ((finished.output.find("fresh process") != std::string::npos) != forks) {
    throw std::runtime_error(harness + " did not run as it was meant to:\n" + finished.output);
  }
  return finished.cpu_seconds / result.find("states")->real();
}

void compare(std::string_view what, const std::string& harness, bool forks, bool has_goal) {
  std::vector<double> ratios;
  ratios.reserve(kRuns);
  for (int run = 0; run < kRuns; ++run) {
    ratios.push_back(seconds_for_each_state(harness, forks) /
                     seconds_for_each_state("bench-globals-none", false));
  }
  std::sort(ratios.begin(), ratios.end());
  fmt::print("  {:<40} {:6.2f}x to {:.2f}x\n", what, ratios.front(), ratios.back());
  if (has_goal) {
    print_at_most("  the median", ratios[kRuns / 2], 2);
  }
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  using cutpoint::bench::compare;
  try {
    fmt::print("Processor time for a crash state, against the same log with no globals:\n");
    compare("4 KiB of globals", "bench-globals-4", false, true);
    compare("64 KiB", "bench-globals-64", false, true);
    compare("1 MiB", "bench-globals-1024", false, false);
    compare("4 KiB, with a process for each start", "bench-globals-4", true, false);
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
