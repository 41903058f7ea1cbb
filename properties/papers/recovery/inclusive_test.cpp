#include <dlfcn.h>
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <iostream>
#include <map>

#include "cutpoint/base/random.hpp"
#include "papers/recovery/helpers.hpp"
#include "papers/recovery/recovery_block.hpp"

namespace {

/// What a program under test remembers across restores.
struct Lasting {
  bool forks_fail = false;
  int step = 0;
  pid_t running = 0;
};

Lasting& lasting() {
  static auto* shared = new (mmap(nullptr, sizeof(Lasting), PROT_READ | PROT_WRITE,
                                  MAP_SHARED | MAP_ANONYMOUS, -1, 0)) Lasting;
  return *shared;
}

}  // namespace

// Stands in for the C library's, since a limit on processes does not bind root.
extern "C" pid_t fork() noexcept {
  if (lasting().forks_fail) {
    errno = EAGAIN;
    return -1;
  }
  return reinterpret_cast<pid_t (*)()>(dlsym(RTLD_NEXT, "fork"))();
}

namespace cutpoint::test {
namespace {

using Kind = RecoveryError::Kind;
constexpr RecoveryMode kInclusive = RecoveryMode::inclusive;

/// Each process of a group, zombies included, with its parent.
std::map<pid_t, pid_t> processes_of(pid_t group) {
  std::map<pid_t, pid_t> parents;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const pid_t pid = std::atoi(entry.path().filename().c_str());
    std::string line;
    if (pid > 0 && getpgid(pid) == group &&
        std::getline(std::ifstream(entry.path() / "stat"), line)) {
      parents[pid] = std::stoi(line.substr(line.rfind(')') + 4));
    }
  }
  return parents;
}

/// Runs programs as a shell would, each in a process group of its own. The test adopts orphans, so
/// anything that a program leaves behind stays to be seen.
struct Inclusive : ::testing::Test {
  void SetUp() override { prctl(PR_SET_CHILD_SUBREAPER, 1); }

  void start(const std::function<int()>& program) {
    lasting() = {};
    std::fflush(nullptr);
    original = fork();
    if (original < 0) {
      throw std::runtime_error("cannot fork");  // or a test would signal -1: every process
    }
    if (original == 0) {
      setpgid(0, 0);
      const rlimit no_core{0, 0};
      setrlimit(RLIMIT_CORE, &no_core);
      alarm(60);
      const bool redirected = std::freopen(folder.path("out").c_str(), "w", stdout) != nullptr;
      std::exit(redirected ? [&]() noexcept { return program(); }() : 99);
    }
  }

  int wait_for_original() const {
    int status = 0;
    waitpid(original, &status, 0);
    lasting().forks_fail = false;
    return status;
  }

  int finish() const {
    const int status = wait_for_original();
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a process or a zombie is left";
    return status;
  }

  std::string output_of(const std::function<void()>& program) {
    start([&] {
      program();
      return 0;
    });
    EXPECT_EQ(finish(), 0);
    return folder.read("out");
  }

  /// Leaves three points, and a recovery file in use, and then calls `end`.
  void start_with_points(int restores, const std::function<int()>& end) {
    start([&] {
      RecoveryPoints points(kInclusive);
      DiskStore base(folder.path("records"), 2, 2);
      RecoverableFile file(points, base, {.records_in_memory = 0});
      points.establish();
      put(file, 0, 1);
      const Established second = points.establish();
      points.establish();
      if (static_cast<int>(second.restore_count) < restores) {
        points.restore(second.point, AfterRestore::keep);
      }
      lasting().running = getpid();
      return end();
    });
  }

  void start_sleeping_program(int restores) {
    start_with_points(restores, pause);
    wait_until_running();
  }

  static void wait_until_running() {
    for (int polls = 0; lasting().running == 0 && polls < 100'000; ++polls) {
      usleep(200);
    }
    ASSERT_GT(lasting().running, 0);
  }

  Scratch folder;
  pid_t original = 0;
};

// The paper's process 0 both runs the program at first and outlasts it. Here the original only
// outlasts it, so part (a) has one process more; (b) and (c) are as printed.
TEST_F(Inclusive, Figure1) {
  const std::string figure = output_of([&] {
    auto* names =
        new (mmap(nullptr, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0))
            std::array<std::pair<pid_t, const char*>, 6>{};
    const auto name_the_new_process = [&](const char* name) {
      for (const auto& process : processes_of(getpgrp())) {
        if (std::none_of(names->begin(), names->end(),
                         [&](const auto& known) { return known.first == process.first; })) {
          names->at(static_cast<std::size_t>(lasting().step++)) = {process.first, name};
        }
      }
    };
    const auto draw = [&] {
      const std::map<pid_t, pid_t> alive = processes_of(getpgrp());
      for (const auto& [pid, name] : *names) {
        if (alive.contains(pid)) {
          fmt::print("{}{} ", name, pid == getpid() ? "*" : "");
        }
      }
      fmt::print("of {}\n", alive.size());
    };
    name_the_new_process("0");
    RecoveryPoints points(kInclusive);
    name_the_new_process("0a");
    points.establish();
    name_the_new_process("1");
    const Established second = points.establish();
    if (second.restore_count == 0) {
      name_the_new_process("2");
      points.establish();
      name_the_new_process("3");
      draw();
      points.restore(second.point, AfterRestore::keep);
    }
    name_the_new_process("2a");
    draw();
    if (second.restore_count == 1) {
      points.restore(second.point, AfterRestore::discard);
    }
  });
  EXPECT_EQ(figure, "0 0a* 1 2 3 of 5\n0 1 2* 2a of 4\n0 1 2a* of 3\n");
}

TEST_F(Inclusive, BufferedOutputIsWrittenOnce) {
  const std::string printed = output_of([&] {
    std::ofstream log(folder.path("log"));
    std::printf("start ");
    RecoveryPoints points(kInclusive);
    points.also_flush(log);
    int unregistered = 1;
    std::cout << "before ";
    log << "before ";
    const Established mark = points.establish();
    std::printf("%d:%d ", static_cast<int>(mark.restore_count), unregistered++);
    log << mark.restore_count;
    if (mark.restore_count < 2) {
      points.restore(mark.point, AfterRestore::keep);
    }
  });
  EXPECT_EQ(printed, "start before 0:1 1:1 2:1 ");
  EXPECT_EQ(folder.read("log"), "before 012");
}

TEST_F(Inclusive, EveryEndingPassesOnItsStatusAndLeavesNothing) {
  const std::vector<std::pair<std::function<int()>, int>> endings = {
      {[] { return 7; }, W_EXITCODE(7, 0)},     {[]() -> int { std::exit(8); }, W_EXITCODE(8, 0)},
      {[]() -> int { _exit(0); }, 0},           {[]() -> int { std::abort(); }, SIGABRT},
      {[] { return raise(SIGTERM); }, SIGTERM}, {[] { return raise(SIGKILL); }, SIGKILL}};
  for (const int restores : {0, 2}) {
    for (const auto& [end, status] : endings) {
      start_with_points(restores, end);
      EXPECT_EQ(finish() & ~WCOREFLAG, status);
      EXPECT_EQ(count_files(folder), 2) << "only the output and the records stay";
      EXPECT_EQ(folder.read("records"), std::string(16, '\0'));
    }
  }
}

TEST_F(Inclusive, ASignalToTheOriginalReachesTheProgram) {
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) {
    start_sleeping_program(1);
    kill(original, signal);
    EXPECT_EQ(finish(), signal);
  }
  std::signal(SIGUSR1, [](int) { _exit(5); });
  start_sleeping_program(1);
  std::signal(SIGUSR1, SIG_DFL);
  kill(original, SIGUSR1);
  EXPECT_EQ(finish(), W_EXITCODE(5, 0));
}

TEST_F(Inclusive, KillingTheOriginalEndsEveryOtherProcess) {
  for (const int restores : {0, 2}) {
    start_sleeping_program(restores);
    kill(original, SIGKILL);
    EXPECT_EQ(wait_for_original(), SIGKILL);
    for (int polls = 0; waitpid(-1, nullptr, WNOHANG) != -1 && polls < 50'000; ++polls) {
      usleep(200);
    }
    EXPECT_EQ(processes_of(original).size(), 0U);
  }
}

TEST_F(Inclusive, ASignalAtAnyMomentLeavesNothing) {
  Random random(1);
  for (int round = 0; round < 40; ++round) {
    start([] {
      RecoveryPoints points(kInclusive);
      lasting().running = getpid();
      const PointId point = points.establish().point;
      points.discard(points.establish().point);
      points.establish();
      points.restore(point, AfterRestore::keep);
      return 0;
    });
    wait_until_running();
    usleep(static_cast<useconds_t>(random.below(4000)));
    kill(original, SIGTERM);
    ASSERT_EQ(finish(), SIGTERM);
  }
}

TEST_F(Inclusive, AFailedForkIsAnErrorThatChangesNothing) {
  const std::string printed = output_of([] {
    const auto while_forks_fail = [](const auto& call) {
      lasting().forks_fail = true;
      fmt::print("{} ", refusal_of(call) == Kind::no_process);
      lasting().forks_fail = false;
    };
    while_forks_fail([] { RecoveryPoints unused(kInclusive); });
    RecoveryPoints points(kInclusive);
    MemoryStore base(1, 1);
    RecoverableFile file(points, base);
    const Established first = points.establish();
    if (first.restore_count == 0) {
      put(file, 0, 5);
      points.establish();
      while_forks_fail([&] { points.establish(); });
      while_forks_fail([&] { points.restore(first.point, AfterRestore::keep); });
    }
    fmt::print("[{} {} {}] ", first.restore_count, points.active().size(), get(file, 0));
    if (first.restore_count == 0) {
      points.restore(first.point, AfterRestore::keep);
    }
  });
  EXPECT_EQ(printed, "true true true [0 2 5] [1 1 0] ");
}

TEST_F(Inclusive, APointWhoseProcessWasKilledIsAnError) {
  const std::string printed = output_of([] {
    RecoveryPoints points(kInclusive);
    const PointId point = points.establish().point;
    for (const auto& [pid, parent] : processes_of(getpgrp())) {
      siginfo_t info{};
      if (parent == getpid() && kill(pid, SIGKILL) == 0) {
        waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOWAIT);
      }
    }
    fmt::print("{} ",
               refusal_of([&] { points.restore(point, AfterRestore::keep); }) == Kind::lost_point);
    fmt::print("{} ", refusal_of([] { RecoveryPoints second(kInclusive); }) == Kind::misuse);
    points.discard(point);
    fmt::print("{}", processes_of(getpgrp()).size());
  });
  EXPECT_EQ(printed, "true true 2");
}

TEST_F(Inclusive, ARecoveryBlockUndoesUnregisteredMemory) {
  const std::string printed = output_of([] {
    for (const int wanted : {12, 99}) {
      RecoveryPoints points(kInclusive);
      int total = 10;
      const auto passed = run_recovery_block(points, {[&] { total += 1; }, [&] { total += 2; }},
                                             [&](PointId) { return total == wanted; });
      fmt::print("{} {} {}; ", passed.value_or(9), total, processes_of(getpgrp()).size());
    }
  });
  EXPECT_EQ(printed, "1 12 2; 9 10 2; ");
}

}  // namespace
}  // namespace cutpoint::test
