// What it costs to refuse a file that is past the limits, and how replay grows with a script.
#include <fstream>

#include "command.hpp"
#include "measure.hpp"

namespace cutpoint::bench {
namespace {

constexpr double kMostSeconds = 2;
constexpr double kMostMebibytes = 256;
constexpr std::size_t kAlmostTheLimit = kMaxFileSize - 64;

struct Repeat {
  std::string_view text;
  std::size_t times = 1;
};

/// Piece by piece: a child's peak memory starts from this process's.
void write_file(const Workshop& workshop, std::initializer_list<Repeat> parts) {
  std::ofstream file(workshop.path("input.json"));
  for (const Repeat& part : parts) {
    for (std::size_t i = 0; i < part.times; ++i) {
      file << part.text;
    }
  }
}

void measure_refusal(const Workshop& workshop, std::string_view what, std::string_view cause) {
  Finished finished;
  const double seconds =
      best_seconds(3, [&] { finished = workshop.run(kProgram + " check input.json", 2); });
  if (finished.output.find(cause) == std::string::npos) {
    throw std::runtime_error(
        fmt::format("{} was refused for another cause: {}", what, finished.output));
  }
  const bool met = seconds <= kMostSeconds && finished.peak_mebibytes <= kMostMebibytes;
  fmt::print("  {:<48} {:6.3f} s {:5.0f} MiB  (goal: at most {} s and {} MiB; {})\n", what, seconds,
             finished.peak_mebibytes, kMostSeconds, kMostMebibytes, met ? "met" : "MISSED");
}

void measure_refusals(const Workshop& workshop) {
  fmt::print("Refusing a spec\n");
  write_file(workshop, {{R"({"subject":)", 100'000}, {"1"}, {"}", 100'000}});
  measure_refusal(workshop, "nested 100,000 deep", "64 levels");
  std::filesystem::resize_file(workshop.path("input.json"), std::uintmax_t{1} << 30U);
  measure_refusal(workshop, "1 GiB", "32 MiB");
  write_file(workshop, {{"["}, {"0,", kAlmostTheLimit / 2}, {"0]"}});
  measure_refusal(workshop, "just under 32 MiB of tiny numbers", "values");
  write_file(workshop, {{"["}, {R"({"a":0},)", kAlmostTheLimit / 8}, {"0]"}});
  measure_refusal(workshop, "just under 32 MiB of tiny objects", "values");
  write_file(workshop, {{"\n", kAlmostTheLimit}, {"x"}});
  measure_refusal(workshop, "just under 32 MiB of blank lines", "1 MiB");
  write_file(workshop, {{R"({"subject": {"type": "list"}, "property": "model", "script": [)"},
                        {"0,", 999'000},
                        {"0]}"}});
  measure_refusal(workshop, "just under 1,000,000 values, as a script", "operations");
}

/// Fills a list with 32 keys and empties it, over and over, and crashes in the last operation.
double replay_seconds(const Workshop& workshop, std::size_t operations) {
  std::string script;
  for (std::size_t step = 0; step + 1 < operations; ++step) {
    script += fmt::format(R"({{"op": "{}", "key": {}}},)", step / 32 % 2 == 0 ? "insert" : "delete",
                          step * 7 % 32);
  }
  write_file(workshop,
             {{R"({"subject": {"type": "list"}, "property": "crash-recovery", "script": [)"},
              {script},
              {R"({"op": "insert", "key": 99, "crashes": [{"cut": 3}]}]})"}});
  return best_seconds(5, [&] { workshop.run(kProgram + " replay input.json"); });
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  using namespace cutpoint::bench;
  const Workshop workshop;
  measure_refusals(workshop);
  fmt::print("Replaying a reproducer\n");
  const double shorter = replay_seconds(workshop, 10'000);
  print_at_most("100,000 operations against 10,000", replay_seconds(workshop, 100'000) / shorter,
                15);
}
