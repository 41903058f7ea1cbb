#pragma once

#include <algorithm>

#include "cutpoint/crash/faults.hpp"
#include "cutpoint/judge/case.hpp"
#include "cutpoint/judge/cause.hpp"

namespace cutpoint {

enum class SearchMode : std::uint8_t { exhaustive, random };

/// The bounds of random search where a spec states none.
inline constexpr std::uint32_t kRandomOps = 20;
inline constexpr std::uint32_t kRandomKeys = 8;

struct Search {
  SearchMode mode = SearchMode::exhaustive;
  std::uint32_t max_ops = 3;
  std::uint32_t keys = 3;
  std::uint64_t cases = 500;
  std::vector<std::uint32_t> ops{};  ///< rows of the vocabulary; empty for all
  std::vector<std::string> must_reach{};
  bool plain = false;          ///< takes no shortcut
  bool tries_largest = false;  ///< exhaustive search adds the largest value of each number

  bool generates(std::uint32_t type) const {
    return ops.empty() || std::find(ops.begin(), ops.end(), type) != ops.end();
  }
};

enum class Verdict : std::uint8_t { holds, fails, incomplete };

constexpr std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::holds:
      return "holds";
    case Verdict::fails:
      return "fails";
    case Verdict::incomplete:
      return "incomplete";
  }
  return {};
}

inline constexpr auto kVerdictNames = names_of<Verdict>();

struct Expectation {
  Verdict verdict = Verdict::holds;
  std::string signature{};  ///< if not empty, the only failure that is expected

  bool welcomes(std::string_view failure_signature) const {
    return verdict == Verdict::fails && (signature.empty() || signature == failure_signature);
  }
};

/// One combination of a spec file's matrix.
struct Spec {
  std::string name;
  TestConfig rig;
  Faults faults{};
  Search search{};
  Script setup{};
  std::optional<Script> script{};
  Expectation expect{};
  Value source{};  ///< what it was read from, by which shards and saved progress know it again

  /// What each of its scripts starts with: the setup, and then the fixed script if there is one.
  Script fixed_calls() const {
    Script calls = setup;
    if (script) {
      calls.insert(calls.end(), script->begin(), script->end());
    }
    return calls;
  }
};

struct Reproducer {
  std::string name;
  Case the_case;
  Expectation expect{};  ///< with the recorded signature, whatever the verdict
  std::string message{};
  FailureOrigin origin{};
};

}  // namespace cutpoint
