// `cutpoint run`: the cost of recording, of a search beside its checker, and of a long workload.

#include <optional>

#include "command.hpp"
#include "measure.hpp"

namespace cutpoint::bench {
namespace {

constexpr int kRecordings = 7;
constexpr int kSearches = 3;

struct Workload {
  std::string name;
  std::string setup;
  std::string step;
  std::string check{};
};

const Workload kGitCommit{
    "git commit",
    "git init -q --template= && git config user.name n && git config user.email n@example.org && "
    "for i in 1 2 3; do echo 1 > f$i; done && git add . && git commit -qm 1 && "
    "for i in 1 2 3; do echo 2 > f$i; done",
    "git commit -qam 2", "find .git -name '*.lock' -delete; git fsck"};

const Workload kPythonInsertions{
    "Python, 2 commits", "sqlite3 db 'create table t(a)'",
    "sqlite3 db 'insert into t values(1); insert into t values(2)'",
    R"x(/usr/bin/python3 -c 'import sqlite3; rows = sqlite3.connect("db").execute()x"
    R"x("pragma integrity_check"); assert rows.fetchall() == [("ok",)]')x"};

Workload sqlite_insertions(int count) {
  return {fmt::format("sqlite3, {} commits", count), "sqlite3 db 'create table t(a)'",
          fmt::format("seq {} | sed 's/.*/insert into t values(&);/' | sqlite3 db", count),
          "test \"$(sqlite3 db 'pragma integrity_check')\" = ok"};
}

/// Everything runs in one folder, so both sides of a ratio have the same file system. They
/// take turns, so that a slow spell of the machine falls on both.
class ProgramBench {
 public:
  explicit ProgramBench(Workload workload) : workload_(std::move(workload)) {
    shop_.run("mkdir data && cd data && " + workload_.setup);
  }

  void compare_with_strace() const {
    Rounds ratios;
    for (int round = 0; round < kRecordings; ++round) {
      ratios.add(seconds(cutpoint("--trace") + " > log") /
                 seconds("cp -a data copy && (cd copy && strace -f -o ../log sh -c " +
                         shell_word(workload_.step) + ") && rm -rf copy"));
    }
    print_at_most(workload_.name + ", against strace -f", ratios.median(), 1);
    ratios.print_range();
  }

  void compare_with_a_bare_loop(int exit_code) const {
    const std::string check = fmt::format("({}); status=$?; echo $status >> {}; exit $status",
                                          workload_.check, shell_word(shop_.path("runs")));
    const auto search = [&](int jobs) {
      return seconds(fmt::format("rm -f runs && {} --jobs {} --check {}",
                                 cutpoint("--fresh --no-shrink"), jobs, shell_word(check)),
                     exit_code);
    };
    shop_.run("for copy in a b; do cp -a data $copy && (cd $copy && " + workload_.step + "); done");
    Rounds against_bare;
    Rounds two_cores;
    Rounds two_loops;
    Rounds milliseconds;
    std::string statuses;
    for (int round = 0; round < kSearches; ++round) {
      const double two = search(2);
      const double one = search(1);
      statuses = shop_.read("runs");
      const auto runs = std::ranges::count(statuses, '\n');
      const auto loop = [&](const char* copy) {
        return fmt::format("(cd {} && for i in $(seq {}); do sh -c {}; done)", copy, runs,
                           shell_word(check));
      };
      const double bare = seconds(loop("a"));
      two_loops.add(2 * bare / seconds(fmt::format("{{ {} & {}; wait; }}", loop("a"), loop("b"))));
      against_bare.add(one / bare);
      two_cores.add(one / two);
      milliseconds.add(1e3 * bare / static_cast<double>(runs));
    }
    fmt::print("  {}: {} runs of a checker that takes {:.0f} ms\n", workload_.name,
               std::ranges::count(statuses, '\n'), milliseconds.median());
    print_at_most("the search, against a bare loop of that many", against_bare.median(), 1.5);
    against_bare.print_range();
    print_at_least("two cores against one", two_cores.median(), 1.7);
    two_cores.print_range();
    fmt::print("  what the machine allows: two bare loops, against one: {:.2f}x\n",
               two_loops.median());
    two_loops.print_range();
    if (const std::size_t failed = statuses.find_first_not_of("0\n"); failed != std::string::npos) {
      const std::size_t run = failed / 2 + 1;
      fmt::print("  {:<62} {:8}   (goal: at most 50; {})\n", "the first run of it that failed", run,
                 run <= 50 ? "met" : "MISSED");
    }
  }

  double peak_mebibytes() const {
    return shop_.run(cutpoint("--fresh --jobs 2 --check " + shell_word(workload_.check)))
        .peak_mebibytes;
  }

 private:
  std::string cutpoint(const std::string& flags) const {
    return fmt::format("TMPDIR=$PWD {} run --dir data --step {} {}", kProgram,
                       shell_word(workload_.step), flags);
  }

  double seconds(const std::string& line, int exit_code = 0) const {
    return best_seconds(1, [&] { shop_.run(line, exit_code); });
  }

  Workload workload_;
  Workshop shop_;
};

void measure_programs() {
  fmt::print("Recording\n");
  for (const Workload& workload :
       {kGitCommit, sqlite_insertions(200),
        Workload{"dd, 5,000 writes", "true", "dd if=/dev/urandom of=f bs=4096 count=5000"},
        Workload{"cp -r, 500 files", "mkdir a && cd a && seq 500 | split -l 1", "cp -r a b"}}) {
    ProgramBench(workload).compare_with_strace();
  }
  fmt::print("Searching\n");
  ProgramBench(kGitCommit).compare_with_a_bare_loop(1);
  ProgramBench(sqlite_insertions(10)).compare_with_a_bare_loop(0);
  ProgramBench(kPythonInsertions).compare_with_a_bare_loop(0);
  fmt::print("Memory\n");
  const double small = ProgramBench(sqlite_insertions(10)).peak_mebibytes();
  print_at_most(fmt::format("100 commits against 10, which take {:.0f} MiB", small),
                ProgramBench(sqlite_insertions(100)).peak_mebibytes() / small, 10);
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  if (access("/dev/shm", W_OK) == 0) {
    setenv("TMPDIR", "/dev/shm", 0);  // where `cutpoint run` would go, and where a sync is free
  }
  cutpoint::bench::measure_programs();
}
