#pragma once

#include <cstdlib>
#include <optional>

#include "command.hpp"
#include "cutpoint/formats/json.hpp"
#include "measure.hpp"

namespace cutpoint::bench {

/// The program of release 0.1, as a word of shell. If there is none, says that `what` is left out.
inline std::optional<std::string> find_release(std::string_view what) {
  if (const char* const folder = std::getenv("CUTPOINT_RELEASE_BUILD")) {
    return shell_word(std::string(folder) + "/cutpoint");
  }
  fmt::print("  {}: not compared with release 0.1, of which there is no build\n", what);
  return std::nullopt;
}

struct CheckRun {
  Value result;
  double cpu_seconds = 0;
  double peak_mebibytes = 0;

  double states() const { return result.find("states")->real(); }
  double states_a_second() const { return states() / cpu_seconds; }
};

/// Checks a spec with a whole command. Throws unless it holds.
inline CheckRun check_with(const Workshop& shop, const std::string& program, const Value& spec,
                           int jobs = 1) {
  write_file_atomically(shop.path("spec.json"), dump_json(spec));
  const Finished run =
      shop.run(fmt::format("exec {} check spec.json --json --fresh --jobs {}", program, jobs));
  return {parse_json(run.output).find("results")->items().at(0), run.cpu_seconds,
          run.peak_mebibytes};
}

/// Checks a spec with today's program and with that of release 0.1, in turns and on one core, and
/// prints the ratio of their CPU times. Throws unless both hold, with the same number of states.
inline void compare_with_release(const Workshop& shop, std::string_view what, const Value& spec,
                                 int rounds) {
  const std::optional<std::string> release = find_release(what);
  if (!release) {
    return;
  }
  Rounds ratios;
  for (int round = 0; round < rounds; ++round) {
    const CheckRun then = check_with(shop, *release, spec);
    const CheckRun now = check_with(shop, kProgram, spec);
    if (now.states() != then.states()) {
      throw std::runtime_error(
          fmt::format("{}: {} states, but {} in release 0.1", what, now.states(), then.states()));
    }
    ratios.add(now.cpu_seconds / then.cpu_seconds);
  }
  print_at_most(fmt::format("{}: median CPU time, against release 0.1", what), ratios.median(), 1);
  ratios.print_range();
}

}  // namespace cutpoint::bench
