#pragma once

#include <unordered_map>

#include "cutpoint/judge/case.hpp"

namespace cutpoint {

/// Stands for a scenario without holding its script, which may be long.
struct ScenarioKey {
  explicit ScenarioKey(Scenario scenario);

  std::uint64_t hash = 0;
  Scenario faults;

  bool operator==(const ScenarioKey&) const = default;
};

/// Answers about scenarios. It forgets them all when it is full, so that its size has a bound.
template <class Answer>
class ScenarioCache {
 public:
  /// The answer that it holds, or else that of `work_out`.
  template <class WorkOut>
  Answer get(const Scenario& scenario, WorkOut work_out) {
    ScenarioKey key(scenario);
    if (const auto found = answers_.find(key); found != answers_.end()) {
      return found->second;
    }
    Answer answer = work_out();
    if (answers_.size() >= kMostAnswers) {
      answers_.clear();
    }
    answers_.emplace(std::move(key), answer);
    return answer;
  }

 private:
  static constexpr std::size_t kMostAnswers = 4096;

  struct Hash {
    std::size_t operator()(const ScenarioKey& key) const { return key.hash; }
  };
  std::unordered_map<ScenarioKey, Answer, Hash> answers_;
};

}  // namespace cutpoint
