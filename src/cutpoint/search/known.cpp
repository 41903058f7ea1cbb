#include "cutpoint/search/known.hpp"

#include "cutpoint/judge/cause_finder.hpp"

namespace cutpoint {
namespace {

/// A saved case may since have met a new bug, which must not become known through it.
bool fails_as_saved(const Reproducer& saved, const Violation& violation, const Cause& cause) {
  const Property property = saved.the_case.rig.property;
  const bool same_words = saved.message.empty() ||
                          symptom_of(saved.the_case.rig, violation).empty() ||
                          mask_numbers(saved.message) == mask_numbers(violation.message);
  return (saved.expect.signature.empty() ||
          has_signature(property, violation, saved.expect.signature)) &&
         (saved.origin.cause.name.empty() || saved.origin.cause.resembles(cause)) && same_words;
}

}  // namespace

std::string add_known(FailurePolicy& policy, const Reproducer& reproducer,
                      const std::string& path) {
  const std::string& saved = reproducer.origin.cause.name;
  if (!saved.empty()) {
    policy.known.emplace(saved, path);
  }
  const Case& the_case = reproducer.the_case;
  std::optional<Violation> violation;
  try {
    violation = Runner(the_case.rig, Isolation::always()).run(the_case.scenario);
  } catch (const InvalidScenario& error) {
    return std::string("it no longer replays: ") + error.what();
  }
  if (!violation) {
    return "it no longer fails; take it out of the known failures once its bug is fixed";
  }
  const Cause cause = find_cause(the_case.rig, {the_case.scenario, *violation});
  if (cause.name != saved && !fails_as_saved(reproducer, *violation, cause)) {
    return "it now fails in another way, which is not taken as known: " + violation->message;
  }
  policy.known.emplace(cause.name, path);
  return "";
}

void mark_known(Result& result, const FailurePolicy& policy) {
  for (FoundFailure& found : result.failures) {
    if (policy.known.contains(found.origin.cause.name)) {
      found.known = found.expected = result.expected = true;
    }
  }
}

}  // namespace cutpoint
