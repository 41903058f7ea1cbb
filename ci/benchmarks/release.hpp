#pragma once

#include <cstdlib>

#include "command.hpp"
#include "cutpoint/formats/json.hpp"
#include "measure.hpp"

namespace cutpoint::bench {

/// Checks a spec with today's program and with that of release 0.1, in turns and on one core, and
/// prints the ratio of their CPU times. Throws unless both hold, with the same number of states.
inline void compare_with_release(const Workshop& shop, std::string_view what, const Value& spec,
                                 int rounds) {
  const char* const folder = std::getenv("CUTPOINT_RELEASE_BUILD");
  if (folder == nullptr) {
    fmt::print("  {}: not compared with release 0.1, of which there is no build\n", what);
    return;
  }
  write_file_atomically(shop.path("spec.json"), dump_json(spec));
  const auto run = [&](const std::string& program) {
    return shop.run("exec " + program + " check spec.json --json --fresh --jobs 1");
  };
  const auto states_of = [](const Finished& finished) {
    return parse_json(finished.output).find("results")->items().at(0).find("states")->integer();
  };

  std::vector<double> ratios;
  for (int round = 0; round < rounds; ++round) {
    const Finished then = run(shell_word(std::string(folder) + "/cutpoint"));
    const Finished now = run(kProgram);
    if (states_of(now) != states_of(then)) {
      throw std::runtime_error(fmt::format("{}: {} states, but {} in release 0.1", what,
                                           states_of(now), states_of(then)));
    }
    ratios.push_back(now.cpu_seconds / then.cpu_seconds);
  }
  std::sort(ratios.begin(), ratios.end());
  print_at_most(fmt::format("{}: median CPU time, against release 0.1", what),
                ratios[ratios.size() / 2], 1);
  fmt::print("    from {:.2f}x to {:.2f}x in {} rounds\n", ratios.front(), ratios.back(), rounds);
}

}  // namespace cutpoint::bench
