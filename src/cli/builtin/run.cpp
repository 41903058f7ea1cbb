#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <filesystem>

#include "cli/arguments.hpp"
#include "cli/spec_runner.hpp"
#include "cutpoint/api/permission.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/report/text_report.hpp"
#include "cutpoint/subjects/program/call_listing.hpp"
#include "cutpoint/tracer/tracee.hpp"

namespace cutpoint::cli {
namespace {

namespace fs = std::filesystem;

/// A command as the name of its operation, which reports show.
std::string label_of(std::string_view command) {
  constexpr std::size_t kLongest = 60;
  std::string label = printable(trimmed(command, " \t\r\n"));
  if (label.size() > kLongest) {
    std::size_t end = kLongest - 3;
    while ((static_cast<unsigned char>(label[end]) & 0xC0U) == 0x80U) {  // within a character
      --end;
    }
    label.replace(end, std::string::npos, "...");
  }
  return label;
}

class Run final : public Command {
 public:
  Usage usage() override {
    Usage usage{
        "run",
        "Crash-test any program, with no adapter. It runs as you, with no sandbox",
        "--dir data -- gzip notes.txt",
        {{"--dir", "The starting contents. They are copied, and never changed", &directory_},
         {"--setup", "A command that prepares the directory. No fault strikes it", &setup_},
         {"--step", "A command that is cut; repeat it for more, or give one program after --",
          &steps_, false, true},
         {"--recover", "A command that runs after a crash, and can itself be cut", &recover_},
         {"--check",
          "A command that exits with 0 if the directory is acceptable. It has $CUTPOINT_DONE and "
          "$CUTPOINT_OUTPUT",
          &check_},
         {"--show", "A command that must print what it does at some boundary between steps",
          &show_},
         {"--durable", "That boundary may not come before an acknowledged step", &durable_},
         {"--fs", "posix, ext4, ext4-writeback, ext4-journal, xfs or btrfs (ext4)", &profile_},
         {"--faults", "kill, power-loss or all, or a spec's `faults` object (power-loss)",
          &faults_},
         {"--corrupt",
          "Instead of cutting the steps, damage their files with up to this many errors. It needs "
          "--show",
          &corrupt_},
         {"--timeout", "How long one command may take (60s)", &timeout_},
         {"--save", "Also write all this to a file, as a spec", &save_},
         {"--trace", "Only list the calls that the steps make on the directory", &trace_}}};
    runner_.add_options(usage.options);
    usage.after_dashes = &program_;
    return usage;
  }

  ExitCode run() override {
    allow_commands();  // they come from the command line
    if (trace_) {
      const Spec spec = read_specs(as_spec(), "").at(0);
      fmt::print("{}", program::list_file_calls(spec.rig.subject, spec.fixed_calls()));
      return ExitCode::expected;
    }
    runner_.always_keep_going();
    const auto load = [this] {
      keep_output_out_of_directory();
      const Value file = as_spec();
      std::vector<Spec> specs = read_specs(file, "");
      if (!save_.empty()) {
        write_file_atomically(save_, dump_json(file));
      }
      runner_.add("run", std::move(specs.at(0)));
    };
    return runner_.start() && runner_.report().guarded(load) ? runner_.finish()
                                                             : runner_.report().finish();
  }

 private:
  Value as_spec() const {
    if (steps_.empty() == program_.empty()) {
      throw InputError(steps_.empty()
                           ? "give the work to cut, as `--step COMMAND` or `-- PROGRAM ARGUMENTS`"
                           : "give either --step or a program after --, and not both");
    }
    Value subject = Value::object().set("type", "program");
    for (const auto& [key, text] : {std::pair("dir", absolute_directory()), {"setup", setup_}}) {
      if (!text.empty()) {
        subject.set(key, text);
      }
    }
    Value script = Value::list();
    subject.set("operations", list_operations(script));
    for (const auto& [key, text] :
         {std::pair("recover", recover_), {"check", check_}, {"show", show_}}) {
      if (!text.empty()) {
        subject.set(key, text);
      }
    }
    subject.set("durable", durable_);
    if (!timeout_.empty()) {
      subject.set("timeout", parse_duration(timeout_).count());
    }
    return Value::object()
        .set("name", name())
        .set("subject", std::move(subject))
        .set("storage", Value::object().set("type", "disk").set("profile", profile_))
        .set("property",
             name_of(corrupt_.empty() ? Property::crash_recovery : Property::corruption))
        .set("faults", list_faults())
        .set("script", std::move(script));
  }

  Value list_faults() const {
    if (corrupt_.empty()) {
      return faults_.starts_with('{') ? parse_json(faults_)
                                      : Value(faults_.empty() ? "power-loss" : faults_);
    }
    if (!faults_.empty() && !faults_.starts_with('{')) {
      throw InputError(
          R"(with --corrupt, --faults takes an object, such as {"after_crash": true})");
    }
    Value faults = faults_.empty() ? Value::object() : parse_json(faults_);
    faults.set("errors", parse_count(corrupt_));
    // A start takes milliseconds, and there is one for each bit.
    if (faults.find("flipped_bits") == nullptr) {
      faults.set("flipped_bits", 1);
    }
    return faults;
  }

  Value list_operations(Value& script) const {
    Value operations = Value::list();
    const auto add = [&](const std::string& command, Value run) {
      std::string label = label_of(command);
      if (label.empty()) {
        throw InputError("a step is empty");
      }
      if (std::any_of(operations.items().begin(), operations.items().end(),
                      [&](const Value& other) {
                        return strcasecmp(other.find("name")->text().c_str(), label.c_str()) == 0;
                      })) {
        label += fmt::format(" (step {})", operations.items().size() + 1);
      }
      operations.push(Value::object().set("name", label).set("run", std::move(run)));
      script.push(Value::object().set("op", label));
    };
    for (const std::string& step : steps_) {
      add(step, step);
    }
    if (!program_.empty()) {
      std::string line = shell_word(fs::path(program_[0]).filename().string());
      for (const std::string& word : std::span(program_).subspan(1)) {
        line += " " + shell_word(word);
      }
      std::vector<std::string> words = program_;
      words[0] = located(words[0]);
      add(line, Value::list_of(words));
    }
    return operations;
  }

  /// `./tool` means the one in the starting directory, or else the one here.
  std::string located(const std::string& program) const {
    std::error_code error;
    const bool is_here = program.find('/') != std::string::npos && fs::exists(program, error) &&
                         (directory_.empty() || !fs::exists(fs::path(directory_) / program, error));
    return is_here ? fs::absolute(program).string() : program;
  }

  std::string name() const {
    const std::string_view first =
        trimmed(program_.empty() ? steps_[0] : program_[0], " \t\r\n({'\"");
    const std::string word(program_.empty() ? first.substr(0, first.find_first_of(" \t\n;'\""))
                                            : first);
    const std::string name = fs::path(word).filename();
    return name.empty() ? "run" : safe_file_name(name);
  }

  std::string absolute_directory() const {
    std::error_code error;
    const fs::path path = fs::canonical(directory_, error);
    return error ? directory_ : path.string();
  }

  /// As with `--dir .`, where the usual folder for reproducers would lie in the starting directory.
  void keep_output_out_of_directory() {
    const std::string directory = absolute_directory();
    if (tracer::path_below(directory, fs::current_path().string())) {
      runner_.move_usual_out_to(fs::path(directory).parent_path());
    }
  }

  std::vector<std::string> program_;
  std::vector<std::string> steps_;
  std::string directory_;
  std::string setup_;
  std::string recover_;
  std::string check_;
  std::string show_;
  bool durable_ = false;
  std::string profile_ = "ext4";
  std::string faults_;
  std::string corrupt_;
  std::string timeout_;
  std::string save_;
  bool trace_ = false;
  SpecRunner runner_;
};

[[maybe_unused]] const bool kRunRegistered = register_command<Run>();

}  // namespace
}  // namespace cutpoint::cli
