#pragma once

#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/program.hpp"

namespace cutpoint::test {

/// A folder in which `cutpoint` and `calls` are run by a user who is not root.
class UserTest : public testing::Test {
 protected:
  UserTest() {
    namespace fs = std::filesystem;
    fs::permissions(home_.path(""), fs::perms::all);
    fs::create_directory(home_.path("bin"));
    // The build may lie where that user cannot reach it.
    for (const auto& [built, name] :
         {std::pair("/cutpoint", "bin/cutpoint"), {"/cutpoint-calls", "bin/calls"}}) {
      const std::string program = std::string(CUTPOINT_BINARY_DIR) + built;
      if (link(program.c_str(), home_.path(name).c_str()) != 0) {
        fs::copy_file(program, home_.path(name));
      }
    }
    shell("mkdir data scratch");
  }

  /// Its scratch folders go in `scratch`.
  Outcome shell(const std::string& line) const {
    home_.write(".line", line);
    chmod(home_.path(".line").c_str(), 0644);
    return home_.shell(
        std::string(geteuid() == 0 ? "setpriv --reuid 65534 --regid 65534 --clear-groups " : "") +
        R"(env -i HOME="$PWD" TMPDIR="$PWD/scratch" PATH="$PWD/bin:/usr/bin:/bin" sh .line)");
  }

  /// `cutpoint run` on the folder `data`.
  Outcome run(const std::string& arguments) const {
    return shell("cutpoint run --jobs 1 --json --dir data " + arguments);
  }

  /// "holds" or "fails" if the exit code agrees, and otherwise all that it said.
  static std::string verdict(const Outcome& outcome) {
    const bool is_plain = outcome.code < 2 && outcome.first("verdict").text() ==
                                                  (outcome.code == 0 ? "holds" : "fails");
    return is_plain ? outcome.first("verdict").text() : outcome.out + outcome.err;
  }

  static std::string reproducer_in(const Outcome& outcome) {
    return outcome.first("reproducers").items().at(0).text();
  }

  /// The first failure whose message, or what was found, has these words; null for none.
  static Value failure_with(const Outcome& outcome, std::string_view words) {
    const Value failures = outcome.first("failures");
    for (const Value& failure : failures.items()) {
      for (const Value* text : {failure.find("message"), failure.find("found")}) {
        if (text != nullptr && text->text().find(words) != std::string::npos) {
          return failure;
        }
      }
    }
    ADD_FAILURE() << "no failure has \"" << words << "\":\n" << outcome.out << outcome.err;
    return {};
  }

  /// Lays out a failure's files in the folder `crashed`.
  void extract(const Value& failure) const {
    ASSERT_NE(failure.find("reproducer"), nullptr);
    const Outcome outcome =
        shell("rm -rf crashed && cutpoint replay --allow-commands --extract crashed " +
              shell_word(failure.find("reproducer")->text()));
    ASSERT_EQ(outcome.code, 0) << outcome.err;
  }

  Scratch home_;
};

}  // namespace cutpoint::test
