// A million iterations of Figure 3's experiment: its rate, and its memory beside a short run's.

#include "papers/experiment/experiment.hpp"

#include <malloc.h>
#include <sys/resource.h>

#include "cutpoint/formats/json.hpp"
#include "measure.hpp"

namespace {

using namespace cutpoint;

struct Cost {
  double seconds_each = 0;
  double peak_kib = 0;
};

Cost cost_of(experiment::Experiment figure, std::uint64_t iterations) {
  figure.iterations = iterations;
  experiment::Findings findings;
  const double seconds = bench::best_seconds(3, [&] { findings = run_experiment(figure); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const Cost cost{seconds / static_cast<double>(iterations), static_cast<double>(usage.ru_maxrss)};
  fmt::print("  {:>9} iterations: {:.0f} a second, peak memory {:.0f} KiB\n", iterations,
             1 / cost.seconds_each, cost.peak_kib);
  for (const experiment::Figure& counter : findings.counters) {
    fmt::print("    {:<20} {:>9}\n", counter.name, counter.rate.hits());
  }
  return cost;
}

}  // namespace

int main() {
  // Left to itself, glibc gives a later run the device that an earlier one freed, and clears all of
  // it. That would show as growth, where a fresh process touches only the pages that it uses.
  mallopt(M_MMAP_THRESHOLD, 128 * 1024);
  const experiment::Experiment figure = read_json_file(
      CUTPOINT_SOURCE_DIR "/docs/examples/experiments/figure-3.json",
      [](const Value& file) { return experiment::read_experiment(file, "figure-3"); });
  fmt::print("Taylor and Black's Figure 3\n");
  const Cost few = cost_of(figure, 10'000);
  const Cost many = cost_of(figure, 1'000'000);
  bench::print_at_most("peak memory, 1,000,000 iterations over 10,000",
                       many.peak_kib / few.peak_kib, 1.1);
  bench::print_at_most("time for each iteration, the same", many.seconds_each / few.seconds_each,
                       1.5);
}
