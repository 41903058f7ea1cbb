#include "cutpoint/report/text_story.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/scenario_edits.hpp"
#include "cutpoint/report/damage_map.hpp"
#include "cutpoint/report/text_lines.hpp"

namespace cutpoint {
namespace {

// A long case is shown only around its faults; the reproducer has all of it.
constexpr std::size_t kStepsAroundInText = 8;
constexpr std::int64_t kWritesAroundInText = 14;
constexpr std::string_view kIndent = "       ";

std::string_view mark_of(Fate fate) {
  switch (fate) {
    case Fate::lost:
      return "   (lost)";
    case Fate::torn:
      return "   (torn)";
    case Fate::not_reached:
      return "   (not reached)";
    case Fate::landed:
      break;
  }
  return "";
}

/// Lines up the writes near number `centre`, and those that were lost.
class WriteColumns {
 public:
  WriteColumns(std::span<const WriteNote> notes, std::int64_t centre) : centre_(centre) {
    constexpr std::size_t kWidestChange = 52;
    for (const WriteNote& note : notes) {
      if (shows(note)) {
        const std::size_t change = note.change.size() + mark_of(note.fate).size();
        place_width_ = std::max(place_width_, note.place.size());
        change_width_ = std::max(change_width_, change <= kWidestChange ? change : 0);
      }
    }
  }

  /// False if the write is left out.
  bool add(const WriteNote& note, std::string& text) const {
    if (!shows(note)) {
      text += text.ends_with("...\n") ? "" : fmt::format("{}...\n", kIndent);
      return false;
    }
    const std::string site = printable(site_of(note));
    text += fmt::format("  {:>3}  {:<{}}  {:<{}}{}\n", note.number, note.place, place_width_,
                        note.change + std::string(mark_of(note.fate)),
                        site.empty() ? 1 : change_width_, site.empty() ? "" : "   " + site);
    text += note.landed.empty() ? "" : fmt::format("{}{}\n", kIndent, note.landed);
    return true;
  }

 private:
  bool shows(const WriteNote& note) const {
    return std::abs(note.number - centre_) <= kWritesAroundInText || note.fate == Fate::lost ||
           note.fate == Fate::torn;
  }

  std::int64_t centre_;
  std::size_t place_width_ = 1;
  std::size_t change_width_ = 1;
};

std::string sync_line(const WriteNote& note) {
  return note.sync_after.empty() ? "" : fmt::format("{}{}\n", kIndent, note.sync_after);
}

std::string format_writes(const CrashReport& scene, const TextStyle& style) {
  const std::int64_t cut = std::min(scene.moment.cut, scene.writes_in_call);
  const WriteColumns columns(scene.writes, cut);
  std::string before;
  std::string after;
  for (const WriteNote& note : scene.writes) {
    if (columns.add(note, note.number <= cut ? before : after)) {
      (scene.has_synced(note) ? before : after) += sync_line(note);
    }
  }
  std::string text = fmt::format(
      "{}{}{}\n{}", before, kIndent,
      paint(fmt::format("---- {} ----", describe_crash_kind(scene)), Colour::red, style), after);
  // One frame is already beside its write.
  if (const WriteNote* write = write_at_fault(scene); write != nullptr && write->stack.size() > 1) {
    text += labelled(fmt::format("  write {}", write->number), describe_stack(write->stack));
  }
  return text;
}

std::string format_failed_call(const FailedCallSite& site, const TextStyle& style) {
  const std::string place = printable(site_of(site.stack));
  return fmt::format("{}{}{}\n{}", kIndent, paint(describe_failed_call(site), Colour::red, style),
                     place.empty() ? "" : "   " + place,
                     site.stack.size() > 1 ? labelled(fmt::format("  call {}", site.call.call),
                                                      describe_stack(site.stack))
                                           : "");
}

std::string format_recovery(const FaultEffect& effect, std::string_view name = "recovery") {
  if (effect.response.empty() || effect.sequel == RecoveryOutcome::crashed_again) {
    return "";
  }
  std::string text = fmt::format("  {}, with {}\n", name, counted(effect.response.size(), "write"));
  const WriteColumns columns(effect.response, 0);
  for (const WriteNote& note : effect.response) {
    if (columns.add(note, text)) {
      text += sync_line(note);
    }
  }
  return text;
}

}  // namespace

std::string format_story_text(const TestConfig& config, const Scenario& scenario,
                              const FailureReport& story, const TextStyle& style) {
  std::string text;
  std::size_t crash = 0;
  std::size_t change = 0;
  std::size_t corrupted = 0;
  const auto add_damage = [&](std::size_t after_steps) {
    for (; change < story.damage.size() && scenario.damage[change].after_steps == after_steps;
         ++change) {
      text += fmt::format("  {} {}  {}\n", paint("damage", Colour::red, style),
                          story.damage[change].place, story.damage[change].change);
    }
    for (; after_steps == scenario.script.size() && corrupted < scenario.corruptions.size();
         ++corrupted) {
      text += fmt::format("  {} {}\n", paint("damage", Colour::red, style),
                          describe_corruption(config.storage, scenario.corruptions[corrupted]));
    }
  };
  auto failed = story.failed_calls.begin();
  const auto take_failed_calls = [&](std::size_t steps_begun) {
    std::string lines;
    for (; failed != story.failed_calls.end() && failed->call.step < steps_begun; ++failed) {
      lines += format_failed_call(*failed, style);
    }
    return lines;
  };
  const auto next_crash = [&] {
    return crash < story.crashes.size() ? steps_begun_at(story.crashes[crash].moment)
                                        : scenario.script.size() + 1;
  };
  const auto add_crashes = [&](std::size_t steps_begun, std::string_view call) {
    while (next_crash() == steps_begun) {
      const CrashReport& scene = story.crashes[crash++];
      text += fmt::format("  {}, {}\n{}{}", scene.moment.in_recovery ? "recovery" : call,
                          describe_cut(scene), take_failed_calls(steps_begun),
                          format_writes(scene, style));
      add_damage(scenario.script.size());
      text += format_recovery(scene.episode);
    }
  };
  add_crashes(0, "format");
  add_damage(0);
  for (std::size_t begun = 1; begun <= scenario.script.size(); ++begun) {
    const std::size_t next_fault = std::min<std::size_t>(
        next_crash(), failed != story.failed_calls.end() ? failed->call.step + 1 : SIZE_MAX);
    const std::string call = describe_step(config, scenario, &story, begun - 1);
    if (begun == next_crash()) {
      add_crashes(begun, call);
    } else if (begun <= 2 * kStepsAroundInText || next_fault - begun <= kStepsAroundInText) {
      text += "  " + call + "\n" + take_failed_calls(begun);
    } else if (!text.ends_with("  ...\n")) {
      text += "  ...\n";
    }
    add_damage(begun);
  }
  if (story.restart.sequel != RecoveryOutcome::none) {
    text +=
        story.restart.response.empty() ? "  restart\n" : format_recovery(story.restart, "restart");
  }
  const bool damaged_last =
      scenario.damage.empty() || scenario.damage.front().after_steps >= scenario.script.size();
  return text + (damaged_last ? format_recovery(story.damage_episode) : "");
}

}  // namespace cutpoint
