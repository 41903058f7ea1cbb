#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/report/text_report.hpp"

/// The built programs, run as a user runs them.
namespace cutpoint::test {

inline const std::string kProgram = shell_word(CUTPOINT_BINARY_DIR "/cutpoint");
inline const std::string kPlantedProgram = shell_word(CUTPOINT_BINARY_DIR "/cutpoint-planted");

/// A path in the source tree, as a word for the shell.
inline std::string source_file(const std::string& path) {
  return shell_word(CUTPOINT_SOURCE_DIR "/" + path);
}

struct Outcome {
  int code = 0;
  std::string out;
  std::string err;

  Value json() const { return parse_json(out); }
  /// A member of the first result of `--json`.
  Value first(std::string_view key) const {
    return *json().find("results")->items().at(0).find(key);
  }
};

/// A fresh folder to run commands in, removed afterwards.
class Scratch {
 public:
  Scratch() : path_((std::filesystem::temp_directory_path() / "cutpoint-test-XXXXXX")) {
    if (mkdtemp(path_.data()) == nullptr) {
      throw std::runtime_error("cannot make a scratch folder");
    }
  }
  ~Scratch() { std::filesystem::remove_all(path_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name) const { return path_ + "/" + name; }
  void write(const std::string& name, std::string_view text) const {
    write_file_atomically(path(name), text);
  }
  std::string read(const std::string& name) const { return read_file(path(name)); }

  /// Runs a line of shell in the folder.
  Outcome shell(const std::string& line) const {
    const std::string command =
        "cd " + shell_word(path_) + " && { " + line + "\n} >.out 2>.err </dev/null";
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
  }

  Outcome cutpoint(const std::string& arguments) const { return shell(kProgram + " " + arguments); }

 private:
  std::string path_;
};

}  // namespace cutpoint::test
