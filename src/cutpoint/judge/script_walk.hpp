#pragma once

#include <functional>

#include "cutpoint/judge/spec.hpp"

namespace cutpoint {

/// Those that exhaustive search gives a parameter that is not a key.
std::vector<std::int64_t> values_tried(const Parameter& parameter, const Search& search);

/// Every call that exhaustive search makes, in the order in which it tries them.
std::vector<Call> list_calls(const Vocabulary& vocabulary, const Search& search);

/// Lengthens a script in every way that its model finds worth trying.
class ScriptWalk {
 public:
  /// False stops the walk.
  using Visit = std::function<bool(const Script&)>;

  ScriptWalk(const SubjectFactory& target, std::span<const Call> calls, Script start);

  /// Visits each script that adds `length` calls to the start, the first of them being `prefix`,
  /// which holds positions in `calls`. False if `visit` stopped it.
  bool for_each(std::span<const std::size_t> prefix, std::size_t length, const Visit& visit);

 private:
  bool extend(std::size_t depth, std::span<const std::size_t> prefix, std::size_t length,
              const Visit& visit);

  const SubjectFactory* target_;
  std::span<const Call> calls_;
  Script script_;
  std::vector<std::unique_ptr<ReferenceModel>>
      models_;  ///< after each added call, if the model narrows
};

}  // namespace cutpoint
