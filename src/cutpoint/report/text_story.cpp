#include "cutpoint/report/text_story.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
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
  std::string text = fmt::format("{}{}{}\n{}", before, kIndent,
                                 paint("---- crash ----", Colour::red, style), after);
  // One frame is already beside its write.
  if (const WriteNote* write = write_at_fault(scene); write != nullptr && write->stack.size() > 1) {
    text += labelled(fmt::format("  write {}", write->number), describe_stack(write->stack));
  }
  return text;
}

std::string format_recovery(const FaultEffect& effect) {
  if (effect.response.empty() || effect.sequel == RecoveryOutcome::crashed_again) {
    return "";
  }
  std::string text = fmt::format("  recovery, with {}\n", counted(effect.response.size(), "write"));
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
  const auto add_crash = [&](std::string_view call) {
    const CrashReport& scene = story.crashes[crash++];
    text += fmt::format("  {}, {}\n{}", scene.moment.in_recovery ? "recovery" : call,
                        describe_cut(scene), format_writes(scene, style));
    add_damage(scenario.script.size());
    text += format_recovery(scene.episode);
  };
  add_damage(0);
  for (std::size_t step = 0; step < scenario.script.size(); ++step) {
    const std::size_t next_crash =
        crash < story.crashes.size() ? story.crashes[crash].moment.step : scenario.script.size();
    const std::string call = describe(config.target->vocabulary(), scenario.script[step]);
    if (step == next_crash) {
      while (crash < story.crashes.size() && story.crashes[crash].moment.step == step) {
        add_crash(call);
      }
    } else if (step < 2 * kStepsAroundInText || next_crash - step <= kStepsAroundInText) {
      text += "  " + call + "\n";
    } else if (!text.ends_with("  ...\n")) {
      text += "  ...\n";
    }
    add_damage(step + 1);
  }
  const bool damaged_last =
      scenario.damage.empty() || scenario.damage.front().after_steps >= scenario.script.size();
  return text + (damaged_last ? format_recovery(story.damage_episode) : "");
}

}  // namespace cutpoint
