#pragma once

#include "papers/shell/notation.hpp"
#include "papers/shell/own_command.hpp"
#include "papers/shell/selection.hpp"
#include "papers/shell/session.hpp"

namespace cutpoint::shell {

/// Carries out the shell's commands on one subject, and prints what comes of them.
class Interpreter final : private ShellContext {
 public:
  /// `steps` are the commands that `step` goes through.
  Interpreter(const TestConfig& config, std::vector<std::string> steps);

  /// Throws InputError or RecoveryError for a mistake, which changes nothing.
  void execute(const std::string& line);

  std::string prompt() const { return type_ + selection_.path() + "> "; }
  bool has_quit() const { return quit_; }

 private:
  struct Verb {
    std::string name;
    std::string arguments;  ///< those in brackets may be left out, and "..." allows more
    std::string help;
    std::function<void(Words)> run;
  };

  /// Those of the subject and of the selected structure come first, and hide general ones.
  std::vector<Verb> verbs();
  void add_own_verbs(std::vector<Verb>& verbs);

  const Value& subject() const override { return session_.config().subject; }
  Device& device() override { return session_.simulator().device(); }
  void print(std::string_view line) override;

  const SubjectFactory& target() const { return *session_.config().target; }
  void apply(const Call& call);
  void operate(std::uint32_t type, Words arguments);
  void run_own(const ShellCommand& command, Words arguments);
  /// Prints what `look` returns, or what stopped it.
  void show(const std::function<std::string()>& look);
  void report(const Attempt& attempt);
  bool compare_with_model();
  void print_io();
  void print_record(const WordPlace& place);

  // In general_commands.cpp.
  void add_general_verbs(std::vector<Verb>& verbs);
  void help(Words words);
  void select(Words words);
  void tree(Words words);
  void print_contents(Words words);
  void record(Words words);
  void dump(Words words);
  void set(Words words);
  void mangle(Words words);
  void list_mangles(Words words);
  void crash(Words words);
  void check(Words words);
  void correct(Words words);
  void trace(Words words);
  void establish(Words words);
  void restore(Words words);
  void discard(Words words);
  void list_points(Words words);
  void step(Words words);
  void list_steps(Words words);
  void save(Words words);
  void quit(Words /*words*/) { quit_ = true; }

  std::string type_;
  Session session_;
  Selection selection_;
  std::vector<std::string> steps_;
  bool tracing_ = false;
  bool quit_ = false;
};

}  // namespace cutpoint::shell
