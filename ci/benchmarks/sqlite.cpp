// Every crash state of SQLite under reordering and tearing, beside the sample of release 0.1.

#include "release.hpp"

namespace cutpoint::bench {
namespace {

Value sqlite_spec(const char* journal_mode, const char* synchronous, int page_size, int max_ops) {
  return parse_json(R"({"property": "crash-recovery", "faults": {"reorder": true, "tear": true}})")
      .set("subject", Value::object()
                          .set("type", "sqlite")
                          .set("journal_mode", journal_mode)
                          .set("synchronous", synchronous)
                          .set("page_size", page_size))
      .set("search", Value::object().set("max_ops", max_ops).set("keys", 2));
}

bool is_exhaustive(const CheckRun& run) { return run.result.find("exhaustive")->boolean(); }

CheckRun measure(const Workshop& shop, std::string_view what, const std::string& program,
                 const Value& spec) {
  CheckRun run = check_with(shop, program, spec);
  const Value* covered = run.result.find("covered");
  fmt::print("  {}: {}; {:.0f} runs for {:.3g} states, {:.1f} s of CPU, {:.0f} MiB\n", what,
             is_exhaustive(run) ? "exhaustive" : "A SAMPLE", run.states(),
             covered != nullptr ? covered->real() : run.states(), run.cpu_seconds,
             run.peak_mebibytes);
  std::fflush(stdout);
  return run;
}

/// False if a search was only a sample.
bool compare(const Workshop& shop, const char* journal_mode, const char* synchronous) {
  fmt::print("SQLite in {} with {}, on 2 keys\n", journal_mode, synchronous);
  const Value spec = sqlite_spec(journal_mode, synchronous, 512, 2);
  const CheckRun two = measure(shop, "2 operations", kProgram, spec);
  if (const std::optional<std::string> release = find_release("2 operations")) {
    const CheckRun then = measure(shop, "the same in release 0.1", *release, spec);
    print_at_most("CPU time, against release 0.1", two.cpu_seconds / then.cpu_seconds, 1);
  }
  const CheckRun large = measure(shop, "1 operation on 4,096-byte pages", kProgram,
                                 sqlite_spec(journal_mode, synchronous, 4096, 1));
  print_at_most("its CPU time, against a minute", large.cpu_seconds / 60, 1);
  print_at_most("peak memory, against 256 MiB",
                std::max(two.peak_mebibytes, large.peak_mebibytes) / 256, 1);
  return is_exhaustive(two) && is_exhaustive(large);
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  const cutpoint::bench::Workshop shop;
  const bool rollback = cutpoint::bench::compare(shop, "DELETE", "EXTRA");
  const bool wal = cutpoint::bench::compare(shop, "WAL", "FULL");
  return rollback && wal ? 0 : 1;
}
