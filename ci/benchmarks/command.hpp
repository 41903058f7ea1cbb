#pragma once

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/program.hpp"

namespace cutpoint::bench {

using test::kProgram;

struct Finished {
  std::string output;
  double peak_mebibytes = 0;  ///< of the largest of its processes
  double cpu_seconds = 0;     ///< of them all
};

/// A scratch folder in which whole programs are measured.
class Workshop : public test::Scratch {
 public:
  /// Runs a line of shell, and throws unless it exits with `code`.
  Finished run(const std::string& line, int code = 0) const {
    const std::string command = "cd " + shell_word(path("")) + " && exec >.out 2>&1 && " + line;
    const pid_t child = fork();
    if (child == 0) {
      execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
      _exit(127);
    }
    int status = 0;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) ||
        WEXITSTATUS(status) != code) {
      throw std::runtime_error(line + " failed:\n" + read(".out"));
    }
    const auto seconds = [](timeval time) {
      return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
    };
    return {read(".out"), static_cast<double>(usage.ru_maxrss) / 1024,
            seconds(usage.ru_utime) + seconds(usage.ru_stime)};
  }
};

}  // namespace cutpoint::bench
