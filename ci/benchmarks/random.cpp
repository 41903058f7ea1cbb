// The share of the planted bugs that random search finds at its default budget, over 10 seeds.

#include <fmt/core.h>

#include "cutpoint/base/files.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/search/check.hpp"

namespace cutpoint::bench {
namespace {

constexpr std::uint64_t kSeeds = 10;
constexpr double kGoal = 99;

/// A spec for exhaustive search loses its bounds, which were chosen with the bug in mind. One for
/// random search keeps its bounds. Both get the default number of cases.
Spec with_default_budget(const Spec& given) {
  const bool keeps_bounds = given.search.mode == SearchMode::random || given.search.max_ops == 0;
  Value search = Value::object();
  if (const Value* stated = given.source.find("search")) {
    for (const std::string& key : stated->keys()) {
      if (key != "cases" && (keeps_bounds || (key != "max_ops" && key != "keys"))) {
        search.set(key, *stated->find(key));
      }
    }
  }
  Value source = given.source;
  return read_specs(source.set("search", search.set("mode", "random")), given.name).at(0);
}

struct Finds {
  std::uint64_t runs = 0;
  std::uint64_t failed = 0;
  std::uint64_t same_signature = 0;
};

void search_for(const Spec& spec, Finds& all) {
  Finds finds;
  std::vector<std::uint64_t> scripts;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const Result result = check(spec, {.seed = seed, .shrink = false});
    finds.failed += result.failure ? 1U : 0U;
    finds.same_signature += result.failure && result.expected ? 1U : 0U;
    scripts.push_back(result.tally.cases);
  }
  std::sort(scripts.begin(), scripts.end());
  fmt::print("  {:<60.60} {:>6} {:>10} {:>7} {:>5}{}\n", spec.name, finds.failed,
             finds.same_signature, scripts[kSeeds / 2], scripts.back(),
             finds.failed < kSeeds ? "  missed" : "");
  std::fflush(stdout);
  all.runs += kSeeds;
  all.failed += finds.failed;
  all.same_signature += finds.same_signature;
}

void run(const std::string& folder) {
  fmt::print(
      "For each planted bug: the seeds, of {}, with which random search fails; those in which its\n"
      "first failure has the spec's signature; and the median and most scripts that it ran.\n",
      kSeeds);
  fmt::print("  {:<60} {:>6} {:>10} {:>7} {:>5}\n", "", "found", "signature", "median", "most");
  Finds all;
  for (const std::string& path : find_json_files(folder)) {
    if (read_json_file(path, is_reproducer)) {
      continue;
    }
    for (const Spec& spec : load_specs(path)) {
      if (spec.expect.verdict == Verdict::fails) {
        search_for(with_default_budget(spec), all);
      }
    }
  }
  const double percent = 100 * static_cast<double>(all.failed) / static_cast<double>(all.runs);
  fmt::print("  {} bugs: found in {} of {} runs, {:.1f}%  (goal: at least {}%; {})\n",
             all.runs / kSeeds, all.failed, all.runs, percent, kGoal,
             percent >= kGoal ? "met" : "MISSED");
  fmt::print("  the first failure had the spec's signature in {} of them\n", all.same_signature);
}

}  // namespace
}  // namespace cutpoint::bench

int main(int argc, char** argv) {
  try {
    cutpoint::bench::run(argc > 1 ? argv[1] : CUTPOINT_SOURCE_DIR "/properties/planted");
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
