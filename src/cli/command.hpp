#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace cutpoint::cli {

enum class ExitCode : std::uint8_t {
  expected = 0,
  unexpected = 1,
  bad_input = 2,
  incomplete = 3,
};

/// A flag such as "--json" or "--out", or an argument such as "FILE", and where its value goes.
struct Option {
  std::string name;
  std::string help;
  std::variant<bool*, std::uint64_t*, std::string*, std::vector<std::string>*> value;
  bool required = false;
  bool takes_one_value = false;  ///< for a list: one each time that the flag is given, as it is
};

struct Usage {
  std::string name;
  std::string summary;
  std::string example;  ///< the arguments after the command's name
  std::vector<Option> options;
  std::vector<std::string>* after_dashes = nullptr;  ///< gets all that follows "--", as it is
};

/// One command of the program. Only main.cpp includes the argument parser, which is slow to build.
class Command {
 public:
  virtual ~Command() = default;
  virtual Usage usage() = 0;
  /// May throw InputError, which is printed and exits with 2.
  virtual ExitCode run() = 0;
};

inline std::vector<std::unique_ptr<Command>>& commands() {
  static std::vector<std::unique_ptr<Command>> all;
  return all;
}

/// Returns true, so that it can initialize a static.
template <class C>
bool register_command() {
  commands().push_back(std::make_unique<C>());
  return true;
}

}  // namespace cutpoint::cli
