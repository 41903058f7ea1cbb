#pragma once

#include <algorithm>

#include "cutpoint/core/case.hpp"

namespace cutpoint {

/// The faults to inject. At most one of `crashes` and `errors` is above zero.
struct Faults {
  std::uint32_t crashes = 0;
  bool reorder = false;
  bool tear = false;
  std::uint32_t max_pending = 12;
  std::uint32_t errors = 0;
};

enum class SearchMode : std::uint8_t { exhaustive, random };

struct Search {
  SearchMode mode = SearchMode::exhaustive;
  std::uint32_t max_ops = 3;
  std::uint32_t keys = 3;
  std::uint64_t cases = 500;
  std::vector<std::uint32_t> ops{};  ///< rows of the vocabulary; empty for all
  std::vector<std::string> must_reach{};

  bool generates(std::uint32_t type) const {
    return ops.empty() || std::find(ops.begin(), ops.end(), type) != ops.end();
  }
};

enum class Verdict : std::uint8_t { holds, fails, incomplete };

inline constexpr std::array<std::string_view, 3> kVerdictNames{"holds", "fails", "incomplete"};

inline std::string_view name_of(Verdict verdict) {
  return kVerdictNames.at(static_cast<std::size_t>(verdict));
}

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
  Rig rig;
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
};

}  // namespace cutpoint
