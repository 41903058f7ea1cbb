#include "cutpoint/report/text_report.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/scenario_edits.hpp"
#include "cutpoint/report/damage_map.hpp"
#include "cutpoint/report/difference.hpp"
#include "cutpoint/report/folded_output.hpp"
#include "cutpoint/report/text_lines.hpp"
#include "cutpoint/report/text_story.hpp"

namespace cutpoint {
namespace {

std::string headline(const Result& result, const FoundFailure* found, std::string_view among,
                     const TextStyle& style) {
  const bool undecided = result.verdict == Verdict::incomplete && result.error.empty();
  const bool expected = found != nullptr ? found->expected : result.expected;
  const Colour colour = expected ? Colour::green : undecided ? Colour::yellow : Colour::red;
  std::string remark = among.empty() ? "" : fmt::format("   {}", among);
  if (found != nullptr && found->length_found > found->failure.scenario.script.size()) {
    remark += fmt::format("   (shrunk from {} to {})", counted(found->length_found, "operation"),
                          found->failure.scenario.script.size());
  }
  if (found != nullptr && found->known) {
    remark += "   known";
  } else if (result.expect.verdict == Verdict::fails && (found != nullptr || !undecided)) {
    if (!expected && result.error.empty()) {
      remark += "   but it was expected to fail";
      remark +=
          result.expect.signature.empty() ? "" : " with " + printable(result.expect.signature);
    } else if (found != nullptr) {
      remark += "   as expected";
    }
  }
  return fmt::format("{}  {}: {}{}\n",
                     paint(found != nullptr ? "FAILS" : verdict_word(result), colour, style),
                     printable(result.name), name_of(result.rig.property), remark);
}

std::string format_violation(const Violation& violation, bool has_difference) {
  std::string text;
  if (!has_difference || has_short_contents(violation)) {
    std::string allowed;
    for (const std::string& state : violation.allowed) {
      allowed += (allowed.empty() ? "" : " or ") + state;
    }
    text += allowed.empty() ? "" : labelled("allowed", allowed);
    text += violation.observed.empty() ? "" : labelled("found", violation.observed);
  }
  return text + labelled("output", fold_output(violation.output)) +
         labelled("stack", describe_stack(resolve(violation.stack)));
}

std::string format_failure(const Result& result, const FoundFailure& found,
                           const FailureReport* story, const TextStyle& style) {
  const Failure& failure = found.failure;
  std::string text;
  if (story != nullptr) {
    const Violation& violation = story->violation ? *story->violation : failure.violation;
    const std::vector<std::string> difference = describe_difference(result.rig, violation);
    text += labelled("difference", difference);
    text += format_story_text(result.rig, failure.scenario, *story, style);
    text += format_violation(violation, !difference.empty());
  }
  text += labelled("failure", failure.violation.message);
  text += labelled("signature", signature_of(result.rig.property, failure.violation));
  if (const Cause& cause = found.origin.cause;
      !cause.name.empty() && (story != nullptr || found.known || !found.expected)) {
    text += labelled("cause", cause.name + (cause.site.empty() ? "" : ", at " + cause.site));
  }
  if (story != nullptr) {
    const std::string advice = advice_on_source_lines(result.rig, *story);
    text += advice.empty() ? "" : labelled("note", advice);
  }
  if (!found.origin.profiles.empty()) {
    text += labelled("possible on", list_names(found.origin.profiles));
    text += found.origin.is_race_on_ext4 ? labelled("note", std::string(kRaceOnExt4)) : "";
  }
  if (!found.reproducer_path.empty()) {
    const bool runs_programs = result.rig.target && result.rig.target->traits().runs_programs;
    const auto command = [&](const char* label, const char* words) {
      return fmt::format("  {:<10} {} {} {}{}\n", label, shell_word(style.program), words,
                         runs_programs ? "--allow-commands " : "",
                         shell_word(found.reproducer_path));
    };
    text += command("replay", "replay");
    if (story != nullptr && runs_programs) {
      text += command("files", "replay --extract crashed");
    } else if (story != nullptr && is_about_order(failure.scenario) &&
               !failure.scenario.has_damage()) {
      text += command("order", "order");
    }
  }
  return text;
}

std::string format_robustness(const Result& result) {
  if (!result.robustness) {
    return "";
  }
  std::string text = labelled("measured", describe_robustness(*result.robustness));
  // A search that stopped at a failure has little of the map.
  for (const std::string& line :
       result.stopped_at_failure ? std::vector<std::string>() : draw_damage_map(result)) {
    text += "  " + line + "\n";
  }
  return text;
}

std::string format_coverage(const Result& result) {
  const Tally& tally = result.tally;
  return labelled("bounds", result.bounds) +
         labelled("checked",
                  fmt::format("{}{}{}{}{}", counted(tally.cases, "script"),
                              tally.states > 0 ? ", " + counted(tally.states, "state") : "",
                              describe_covered(tally),
                              tally.refusals > 0 ? ", " + counted(tally.refusals, "refusal") : "",
                              result.exhaustive ? "; exhaustive" : "")) +
         (result.omissions.empty() || result.failure ? ""
                                                     : labelled("not tried", result.omissions)) +
         format_robustness(result);
}

}  // namespace

std::string format_result(const Result& result, const FailureReport* story,
                          const TextStyle& style) {
  return format_result_with(result, {&story, 1}, style);
}

std::string format_result_with(const Result& result, std::span<const FailureReport* const> stories,
                               const TextStyle& style) {
  std::string notes;
  for (const std::string& note : result.notes) {
    notes += labelled("note", note);
  }
  const std::vector<FoundFailure> failures = failures_of(result);
  const bool undecided = result.verdict == Verdict::incomplete;
  std::string text;
  for (std::size_t i = 0; i < failures.size(); ++i) {
    text += i > 0 ? "\n" : "";
    text += headline(result, &failures[i], describe_place_among_causes(result, i), style);
    text += i == 0 && !undecided ? notes : "";
    text += format_failure(result, failures[i], i < stories.size() ? stories[i] : nullptr, style);
  }
  if (failures.empty() || undecided) {
    text += headline(result, nullptr, "", style) + format_coverage(result);
    return text + (result.error.empty() ? "" : labelled("error", result.error)) + notes;
  }
  if (result.went_past_failures && !result.stopped_at_failure) {
    return text + format_coverage(result);
  }
  text += format_robustness(result);
  const bool in_full = !stories.empty() && stories[0] != nullptr;
  return text + (result.stopped_at_failure && (in_full || !result.expected)
                     ? labelled("note", kMayBeMore)
                     : "");
}

std::string describe_place_among_causes(const Result& result, std::size_t index) {
  if (!result.went_past_failures) {
    return "";
  }
  return fmt::format("cause {} of {}, in {}", index + 1, result.failures.size(),
                     counted(result.failures.at(index).count,
                             result.rig.property == Property::model ? "script" : "state"));
}

std::string_view verdict_word(const Result& result) {
  if (!result.error.empty()) {
    return "ERROR";
  }
  switch (result.verdict) {
    case Verdict::holds:
      return "HOLDS";
    case Verdict::fails:
      return "FAILS";
    case Verdict::incomplete:
      break;
  }
  return "INCOMPLETE";
}

std::string describe_covered(const Tally& tally) {
  if (tally.implied == 0) {
    return "";
  }
  return fmt::format(" (covering {}{})", tally.covered() == kMostStates ? "at least " : "",
                     counted(tally.covered(), "state"));
}

std::string describe_failed_call(const FailedCallSite& site) {
  const CallError error = site.call.error;
  return fmt::format("call {} {}, {}", site.call.call,
                     error == CallError::short_write ? "writes only half of its bytes"
                                                     : fmt::format("fails with {}", name_of(error)),
                     site.writes_before == 0 ? "before any write"
                                             : fmt::format("after write {}", site.writes_before));
}

std::string_view describe_crash_kind(const CrashReport& scene) {
  return scene.kill      ? "kill, which loses nothing and syncs nothing"
         : scene.garbage ? "crash, with garbage where a write did not finish"
                         : "crash";
}

std::string describe_cut(const CrashReport& scene) {
  if (scene.moment.cut == kAfterReturn) {
    return "cut after it returned";
  }
  return scene.moment.cut == 0
             ? "cut before its first write"
             : fmt::format("cut after write {} of {}", scene.moment.cut, scene.writes_in_call);
}

std::string shell_word(std::string_view text) {
  const auto is_plain = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view("_-./+=:,").find(letter) != std::string_view::npos;
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), is_plain)) {
    return std::string(text);
  }
  const bool has_controls = printable(text) != text;
  std::string word = has_controls ? "$'" : "'";
  for (const char letter : text) {
    word += letter == '\''                   ? (has_controls ? "\\'" : "'\\''")
            : letter == '\\' && has_controls ? "\\\\"
                                             : printable({&letter, 1});
  }
  return word + "'";
}

}  // namespace cutpoint
