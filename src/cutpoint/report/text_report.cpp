#include "cutpoint/report/text_report.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"

namespace cutpoint {
namespace {

// A long case is shown only around its faults; the reproducer has all of it.
constexpr std::size_t kStepsAround = 8;
constexpr std::int64_t kWritesAround = 14;
constexpr std::size_t kLongestLine = 600;

enum class Colour : std::uint8_t { red = 31, green = 32, yellow = 33 };

std::string paint(std::string_view text, Colour colour, const TextStyle& style) {
  return style.colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", static_cast<int>(colour), text)
                      : std::string(text);
}

std::string labelled(std::string_view label, std::string_view text) {
  return fmt::format("  {:<10} {}{}\n", label, printable(text.substr(0, kLongestLine)),
                     text.size() > kLongestLine ? " ..." : "");
}

std::string headline(const Result& result, const TextStyle& style) {
  const bool undecided = result.verdict == Verdict::incomplete && result.error.empty();
  const Colour colour = result.expected ? Colour::green : undecided ? Colour::yellow : Colour::red;
  std::string remark;
  if (result.failure && result.length_found > result.failure->scenario.script.size()) {
    remark = fmt::format("   (shrunk from {} to {})", counted(result.length_found, "operation"),
                         result.failure->scenario.script.size());
  }
  if (result.expect.verdict == Verdict::fails && result.verdict != Verdict::incomplete) {
    if (!result.expected) {
      remark += "   but it was expected to fail";
      remark +=
          result.expect.signature.empty() ? "" : " with " + printable(result.expect.signature);
    } else if (result.failure) {
      remark += "   as expected";
    }
  }
  return fmt::format("{}  {}: {}{}\n", paint(verdict_word(result), colour, style),
                     printable(result.name), name_of(result.rig.property), remark);
}

std::string format_crash(const CrashReport& scene, const TextStyle& style) {
  constexpr std::array kFates{"", "   (lost)", "   (torn)", "   (not reached)"};
  const std::int64_t cut = std::min(scene.moment.cut, scene.writes_in_call);
  const auto shown = [&](const WriteNote& note) {
    return std::abs(note.number - cut) <= kWritesAround || note.fate == Fate::lost ||
           note.fate == Fate::torn;
  };
  std::size_t width = 0;
  for (const WriteNote& note : scene.writes) {
    width = std::max(width, shown(note) ? note.place.size() : 0);
  }
  std::string before;
  std::string after;
  for (const WriteNote& note : scene.writes) {
    std::string& part = note.number <= cut ? before : after;
    if (!shown(note)) {
      part += part.ends_with("...\n") ? "" : "       ...\n";
      continue;
    }
    part += fmt::format("  {:>3}  {:<{}}  {}{}\n", note.number, note.place, width, note.change,
                        kFates.at(static_cast<std::size_t>(note.fate)));
    if (!note.sync_after.empty()) {
      (scene.has_synced(note) ? before : after) += fmt::format("       {}\n", note.sync_after);
    }
  }
  return before + "       " + paint("---- crash ----", Colour::red, style) + "\n" + after;
}

std::string format_script(const TestConfig& config, const Scenario& scenario,
                          const FailureReport& story, const TextStyle& style) {
  std::string text;
  std::size_t crash = 0;
  std::size_t change = 0;
  const auto add_damage = [&](std::size_t after_steps) {
    for (; change < story.damage.size() && scenario.damage[change].after_steps == after_steps;
         ++change) {
      text += fmt::format("  {} {}  {}\n", paint("damage", Colour::red, style),
                          story.damage[change].place, story.damage[change].change);
    }
  };
  add_damage(0);
  for (std::size_t step = 0; step < scenario.script.size(); ++step) {
    const std::size_t next_crash =
        crash < story.crashes.size() ? story.crashes[crash].moment.step : scenario.script.size();
    const std::string call = describe(config.target->vocabulary(), scenario.script[step]);
    if (step == next_crash) {
      for (; crash < story.crashes.size() && story.crashes[crash].moment.step == step; ++crash) {
        const CrashReport& scene = story.crashes[crash];
        text += fmt::format("  {}, {}\n{}", scene.moment.in_recovery ? "recovery" : call,
                            describe_cut(scene), format_crash(scene, style));
      }
    } else if (step < 2 * kStepsAround || next_crash - step <= kStepsAround) {
      text += "  " + call + "\n";
    } else if (!text.ends_with("  ...\n")) {
      text += "  ...\n";
    }
    add_damage(step + 1);
  }
  return text;
}

std::string format_violation(const Violation& violation) {
  std::string allowed;
  for (const std::string& state : violation.allowed) {
    allowed += (allowed.empty() ? "" : " or ") + state;
  }
  std::string text = allowed.empty() ? "" : labelled("allowed", allowed);
  text += violation.observed.empty() ? "" : labelled("found", violation.observed);
  for (std::string_view rest = violation.output; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    text += labelled(rest.size() == violation.output.size() ? "output" : "", line);
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  return text;
}

std::string format_failure(const Result& result, const FailureReport* story,
                           const TextStyle& style) {
  const Failure& failure = *result.failure;
  std::string text;
  if (story != nullptr) {
    text += format_script(result.rig, failure.scenario, *story, style);
    text += format_violation(story->violation.value_or(failure.violation));
  }
  text += labelled("failure", failure.violation.message);
  text += labelled("signature", signature_of(result.rig.property, failure.violation));
  if (!result.reproducer_path.empty()) {
    const auto command = [&](const char* name) {
      return fmt::format("  {:<10} {} {} {}\n", name, shell_word(style.program), name,
                         shell_word(result.reproducer_path));
    };
    text += command("replay");
    text += story != nullptr && !failure.scenario.crashes.empty() ? command("order") : "";
  }
  return text;
}

}  // namespace

std::string format_result(const Result& result, const FailureReport* story,
                          const TextStyle& style) {
  std::string text = headline(result, style);
  std::string notes;
  for (const std::string& note : result.notes) {
    notes += labelled("note", note);
  }
  if (result.failure) {
    return text + notes + format_failure(result, story, style);
  }
  const Tally& tally = result.tally;
  text += labelled("bounds", result.bounds);
  text += labelled("checked",
                   fmt::format("{}{}{}{}", counted(tally.cases, "script"),
                               tally.states > 0 ? ", " + counted(tally.states, "state") : "",
                               tally.refusals > 0 ? ", " + counted(tally.refusals, "refusal") : "",
                               result.exhaustive ? "; exhaustive" : ""));
  text += result.error.empty() ? "" : labelled("error", result.error);
  return text + notes;
}

std::string_view verdict_word(const Result& result) {
  constexpr std::array kWords{"HOLDS", "FAILS", "INCOMPLETE"};
  return result.error.empty() ? kWords.at(static_cast<std::size_t>(result.verdict)) : "ERROR";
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
