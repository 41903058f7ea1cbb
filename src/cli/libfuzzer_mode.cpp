#include "cli/libfuzzer_mode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/campaign/fuzz_target.hpp"
#include "cutpoint/campaign/fuzzer.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/report/text_report.hpp"

namespace cutpoint {

/// From a file that cutpoint_add_harness generates, and so null in other programs.
[[gnu::weak]] const char* const* harness_spec_paths();

namespace cli {
namespace {

/// A fuzzing service runs the program far from its sources, with only what was put beside it.
std::vector<std::string> spec_paths_to_fuzz() {
  if (const char* named = std::getenv("CUTPOINT_SPECS"); named != nullptr && *named != 0) {
    return {named};
  }
  const std::string beside = std::filesystem::read_symlink("/proc/self/exe").native() + ".specs";
  if (std::filesystem::exists(beside)) {
    return {beside};
  }
  std::vector<std::string> paths;
  for (std::size_t i = 0; harness_spec_paths != nullptr && harness_spec_paths()[i] != nullptr;
       ++i) {
    paths.emplace_back(harness_spec_paths()[i]);
  }
  return paths;
}

std::vector<Spec> specs_to_fuzz() {
  std::vector<Spec> specs;
  for (const std::string& folder : spec_paths_to_fuzz()) {
    for (const std::string& path : find_json_files(folder)) {
      if (!read_json_file(path, is_reproducer)) {
        const std::vector<Spec> read = load_specs(path);
        specs.insert(specs.end(), read.begin(), read.end());
      }
    }
  }
  std::erase_if(specs, [](const Spec& spec) { return spec.expect.verdict == Verdict::fails; });
  if (specs.empty()) {
    throw InputError("there is no spec to fuzz: set CUTPOINT_SPECS to one that should hold");
  }
  return specs;
}

/// libFuzzer would take the death of a child, which inherits its handlers, for its own.
class DefaultSignals {
 public:
  DefaultSignals() {
    struct sigaction plain {};
    plain.sa_handler = SIG_DFL;
    for (std::size_t i = 0; i < kSignals.size(); ++i) {
      sigaction(kSignals[i], &plain, &saved_[i]);
    }
  }
  ~DefaultSignals() {
    for (std::size_t i = 0; i < kSignals.size(); ++i) {
      sigaction(kSignals[i], &saved_[i], nullptr);
    }
  }
  DefaultSignals(const DefaultSignals&) = delete;
  DefaultSignals& operator=(const DefaultSignals&) = delete;

 private:
  static constexpr std::array kSignals{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV};
  std::array<struct sigaction, kSignals.size()> saved_{};
};

/// Several specs as one target. An input's first two bytes choose the spec.
class JoinedTargets {
 public:
  explicit JoinedTargets(std::string artifact_prefix) : prefix_(std::move(artifact_prefix)) {
    for (const Spec& spec : specs_to_fuzz()) {
      parts_.push_back(
          {campaign::make_spec_target(campaign::widened(spec, campaign::Widen::defaults), {})});
    }
    for (Part& part : parts_) {
      const auto found = part.target->survey();
      if (found.find) {
        report(part, *found.find);
        throw InputError(part.target->facts().name + ": the subject is not deterministic");
      }
      start_tester(part, found.needs_isolation);
    }
  }

  std::size_t longest_input() const {
    std::size_t longest = 0;
    for (const Part& part : parts_) {
      longest = std::max(longest, part.target->facts().longest_input);
    }
    return kChoiceBytes + longest;
  }

  void test(ByteView input) {
    Part& part = parts_[choice_of(input)];
    if (const std::optional<campaign::Find> find = confirmed_failure(part, rest_of(input))) {
      report(part, *find);
      std::abort();
    }
  }

  Bytes mutate(ByteView input, ByteView other, std::uint32_t seed) const {
    constexpr std::uint32_t kMutationsPerMove = 8;
    const std::size_t choice =
        seed % kMutationsPerMove == 0 ? seed / kMutationsPerMove % parts_.size() : choice_of(input);
    Bytes made = parts_[choice].target->mutate(rest_of(input), rest_of(other), seed);
    made.insert(made.begin(),
                {static_cast<std::uint8_t>(choice), static_cast<std::uint8_t>(choice >> 8U)});
    return made;
  }

 private:
  static constexpr std::size_t kChoiceBytes = 2;

  struct Part {
    std::unique_ptr<campaign::FuzzTarget> target;
    std::unique_ptr<campaign::Tester> tester{};
    bool isolated = false;
  };

  std::size_t choice_of(ByteView input) const {
    return input.size() < kChoiceBytes ? 0
                                       : (input[0] | std::size_t{input[1]} << 8U) % parts_.size();
  }
  static ByteView rest_of(ByteView input) {
    return input.subspan(std::min(input.size(), kChoiceBytes));
  }

  static void start_tester(Part& part, bool isolated) {
    if (isolated) {
      part.target->check_can_be_isolated();
      fmt::print(stderr, "{}: each start gets a fresh process, so libFuzzer sees no coverage\n",
                 part.target->facts().name);
    }
    part.tester = part.target->make_tester(isolated);
    part.isolated = isolated;
  }

  static std::optional<campaign::Find> confirmed_failure(Part& part, ByteView input) {
    if (!part.isolated && part.tester->test(input).empty()) {
      return std::nullopt;
    }
    const DefaultSignals signals;
    std::optional<campaign::Find> find = part.target->reproduce(input);
    if (!find && !part.isolated) {
      start_tester(part, true);  // an earlier input has left something behind
    }
    return find;
  }

  /// Shrinking is left to a command of its own, since libFuzzer limits the time of an input.
  void report(const Part& part, const campaign::Find& find) const {
    fmt::print(stderr, "{}", find.report);
    const std::string path =
        fmt::format("{}{}-{:08x}.json", prefix_, safe_file_name(part.target->facts().name),
                    hash_text(find.reproducer) & 0xFFFFFFFFU);
    try {
      write_file_atomically(path, find.reproducer);
      fmt::print(stderr, "  {:<10} {} shrink {}\n", "shrink", shell_word(program_invocation_name),
                 shell_word(path));
    } catch (const InputError& error) {
      fmt::print(stderr, "{}\n", error.what());
    }
  }

  std::string prefix_;
  std::vector<Part> parts_;
};

}  // namespace

bool is_for_libfuzzer(const std::string& first) {
  std::error_code ignored;
  return campaign::linked_fuzzer != nullptr &&
         (first.starts_with('-') ? !first.starts_with("--") && first.find('=') != std::string::npos
                                 : std::filesystem::exists(first, ignored));
}

ExitCode run_as_libfuzzer(std::vector<std::string> arguments) {
  constexpr std::string_view kPrefixFlag = "-artifact_prefix=";
  std::string prefix = "./";
  for (const std::string& argument : arguments) {
    prefix = argument.starts_with(kPrefixFlag) ? argument.substr(kPrefixFlag.size()) : prefix;
  }
  JoinedTargets targets(prefix);
  // A later flag overrides this one.
  arguments.insert(arguments.begin(), fmt::format("-max_len={}", targets.longest_input()));
  campaign::linked_fuzzer->run(std::move(arguments),
                               {[&](ByteView input) { targets.test(input); },
                                [&](ByteView input, ByteView other, std::uint32_t seed) {
                                  return targets.mutate(input, other, seed);
                                }});
  return ExitCode::expected;
}

}  // namespace cli
}  // namespace cutpoint
