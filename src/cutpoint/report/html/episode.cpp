#include "cutpoint/report/html/episode.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/text.hpp"
#include "cutpoint/report/html/diagram.hpp"
#include "cutpoint/report/markup.hpp"
#include "cutpoint/report/text_lines.hpp"
#include "cutpoint/report/text_report.hpp"

namespace cutpoint::html {
namespace {

constexpr std::int64_t kWritesAround = 40;
constexpr std::size_t kMostLossesShown = 100;
constexpr std::size_t kMostFieldsNamed = 4;

/// The words in which a fault is told.
struct Wording {
  std::string_view fault;     ///< such as "At the crash"
  std::string_view response;  ///< such as "Recovery"
  std::string_view after;
  std::string_view start;  ///< what a field is compared with
  std::string_view finish;
};

const char* class_of(Fate fate) {
  switch (fate) {
    case Fate::lost:
      return "lost";
    case Fate::torn:
      return "torn";
    case Fate::not_reached:
      return "unreached";
    case Fate::landed:
      break;
  }
  return "landed";
}

std::string word_for(const WriteNote& note) {
  switch (note.fate) {
    case Fate::lost:
      return "lost";
    case Fate::torn:
      return "torn";
    case Fate::not_reached:
      return "never made";
    case Fate::landed:
      break;
  }
  return "";
}

std::size_t count_in_use(const Snapshot& image) {
  return static_cast<std::size_t>(std::count_if(
      image.begin(), image.end(), [](const auto& record) { return !is_blank(record.second); }));
}

/// Each is `before` in `right` and `after` in `image`. What a free record holds does not count.
std::vector<WordChange> differences(const Snapshot& right, const Snapshot& image) {
  std::vector<WordChange> found;
  for (const auto& record : right) {
    const std::vector<Word>& words = image.at(record.first);
    for (std::size_t word = 0; word < words.size() && !is_blank(record.second); ++word) {
      if (words[word] != record.second[word]) {
        found.push_back({record.first + word * kWordSize, record.second[word], words[word]});
      }
    }
  }
  return found;
}

std::string figure(std::string_view title, std::string_view picture, std::string_view caption) {
  return fmt::format("<figure><h4>{}</h4>{}<figcaption>{}</figcaption></figure>\n", title, picture,
                     caption);
}

/// Builds the table of writes, with a frame for each row that changes the picture.
class Timeline {
 public:
  Timeline(const Layout& layout, const FaultEffect& episode, const Wording& wording)
      : layout_(&layout), episode_(&episode), wording_(wording), now_(episode.before) {
    add_frame("marker", R"(<td colspan="5">Before</td>)", {now_});
  }

  void add_write(const WriteNote& note, bool shown, std::string_view fate) {
    Frame frame;
    const bool issued = note.fate != Fate::not_reached;
    for (const WordChange& word : note.words) {
      if (issued) {
        set_word(now_, word.offset, word.after);
        frame.written.insert(word.offset);
      }
    }
    if (!shown) {
      ++left_out_;
      return;
    }
    const char* kind = class_of(note.fate);
    std::string change = escape(note.change);
    for (std::size_t at = 0; (at = change.find(" -&gt; ", at)) != std::string::npos;) {
      change.replace(at, std::string_view(" -&gt; ").size(), " → ");
    }
    change += note.landed.empty() ? "" : " <small>" + note.landed + "</small>";
    const std::string cells =
        fmt::format(R"(<td>{}</td><td>{}</td><td>{}</td><td>{}</td><td class="site">{}</td>)",
                    note.number, escape(note.place), change, fate, escape(site_of(note)));
    if (issued) {
      frame.records = now_;
      add_frame(kind, cells, std::move(frame));
    } else {
      add_row(fmt::format("class=\"{}\"", kind), cells);
    }
  }

  void add_sync(const WriteNote& note, bool done) {
    if (!note.sync_after.empty() && left_out_ == 0) {
      add_row(done ? R"(class="sync")" : R"(class="sync unreached")",
              fmt::format(R"(<td></td><td colspan="4">{}</td>)", escape(note.sync_after)));
    }
  }

  void add_fault(std::string_view text) {
    now_ = episode_->struck;
    fault_frame_ = frames_.size();
    add_frame("marker fault", fmt::format(R"(<td colspan="5">{}</td>)", text),
              judged(now_, fault_caption_));
  }

  /// Adds the response, and returns the whole episode.
  std::string finish() {
    const RecoveryOutcome sequel = episode_->sequel;
    if (sequel != RecoveryOutcome::none && sequel != RecoveryOutcome::crashed_again) {
      add_response();
    }
    note_left_out();
    const std::string table =
        "<div class=\"scroll\"><table class=\"writes\">\n" + rows_ + "</table></div>";
    if (count_in_use(episode_->start) + count_in_use(episode_->finish) == 0) {
      return "<div class=\"timeline\"><div><h4>The writes, in order</h4>" + table +
             "</div></div>\n";
    }
    const bool grows = count_in_use(episode_->finish) >= count_in_use(episode_->start);
    const Diagram diagram(*layout_, grows ? episode_->finish : episode_->start, frames_);
    return fmt::format(
        "<div class=\"figures\">{}</div>\n"
        "<div class=\"timeline\" data-start=\"{}\"><div><h4>The writes, in order</h4>{}</div>\n"
        "<div class=\"stepper\" hidden><h4>Step through them</h4><div class=\"controls\">"
        "<button class=\"back\">← Back</button><input type=\"range\" max=\"{}\" "
        "aria-label=\"Step\">"
        "<button class=\"next\">Next →</button></div><output></output>{}</div></div>\n",
        figures(diagram), fault_frame_, table, frames_.size() - 1,
        diagram.draw_steps(frames_, "The structure at the chosen step"));
  }

 private:
  void add_response() {
    const std::vector<WriteNote>& writes = episode_->response;
    const bool died = episode_->sequel == RecoveryOutcome::died;
    add_row(R"(class="marker")", fmt::format(R"(<td colspan="5">{}: {}</td>)", wording_.response,
                                             died ? "its process died, so its writes are not known"
                                                  : counted(writes.size(), "write")));
    if (died) {
      return;
    }
    for (const WriteNote& note : writes) {
      add_write(note, note.number <= kWritesAround, "");
      add_sync(note, true);
    }
    Frame last{episode_->after};
    if (episode_->sequel == RecoveryOutcome::failed) {
      last = judged(episode_->after, last_caption_);
    }
    for (const WordChange& word : differences(episode_->after, episode_->struck)) {
      last.written.insert(word.offset);
    }
    const bool failed = episode_->sequel == RecoveryOutcome::failed;
    last_caption_ = fmt::format("{}, after {}. {}", failed ? "<b>Failed</b>" : "Passed",
                                counted(writes.size(), "write"), last_caption_);
    add_frame(
        failed ? "marker fault" : "marker",
        fmt::format(R"(<td colspan="5">{}: {}</td>)", wording_.after, failed ? "failed" : "passed"),
        std::move(last));
  }

  /// Marks the fields that differ from the nearer of the two correct images, and names them.
  Frame judged(const Snapshot& image, std::string& caption) const {
    const std::vector<WordChange> from_start = differences(episode_->start, image);
    const std::vector<WordChange> from_finish = differences(episode_->finish, image);
    const bool finish =
        wording_.start.empty() || (from_finish.size() <= from_start.size() && !from_start.empty());
    const std::vector<WordChange>& wrong = finish ? from_finish : from_start;
    const std::string_view right = finish ? wording_.finish : wording_.start;
    caption = wrong.empty()
                  ? fmt::format("The records in use are as in {}.", right)
                  : fmt::format("Compared with {}, {} {} wrong:<ul>", right,
                                counted(wrong.size(), "field"), wrong.size() == 1 ? "is" : "are");
    Frame frame{image};
    for (const WordChange& word : wrong) {
      frame.wrong.insert(word.offset);
      const WordPlace place = locate(*layout_, word.offset).value();
      if (frame.wrong.size() <= kMostFieldsNamed) {
        caption +=
            fmt::format("<li>{} is {}, not {}</li>", escape(describe_word(*layout_, word.offset)),
                        place.describe_value(word.after), place.describe_value(word.before));
      }
    }
    caption += wrong.size() > kMostFieldsNamed ? "<li>…</li>" : "";
    caption += wrong.empty() ? "" : "</ul>";
    return frame;
  }

  std::string figures(const Diagram& diagram) const {
    const auto panel = [&](std::string_view title, const Frame& frame, std::string_view caption) {
      return figure(title, diagram.draw(frame, title), caption);
    };
    std::string text = panel(
        "Before", frames_[0],
        fmt::format("A box is a record and an arrow is a pointer. A dashed box is free.{}",
                    episode_->whole ? "" : " Only the records nearest to the fault are drawn."));
    text += panel(wording_.fault, frames_[fault_frame_], fault_caption_);
    return last_caption_.empty() ? text
                                 : text + panel(wording_.after, frames_.back(), last_caption_);
  }

  void add_frame(std::string_view kind, std::string_view cells, Frame frame) {
    add_row(fmt::format(R"(class="{}" data-frame="{}")", kind, frames_.size()), cells);
    frames_.push_back(std::move(frame));
  }

  void add_row(std::string_view attributes, std::string_view cells) {
    note_left_out();
    rows_ += fmt::format("<tr {}>{}</tr>\n", attributes, cells);
  }

  void note_left_out() {
    if (left_out_ > 0) {
      rows_ +=
          fmt::format("<tr class=\"sync\"><td></td><td colspan=\"4\">… {} not shown</td></tr>\n",
                      counted(left_out_, "write"));
      left_out_ = 0;
    }
  }

  const Layout* layout_;
  const FaultEffect* episode_;
  Wording wording_;
  Snapshot now_;
  std::vector<Frame> frames_;
  std::size_t fault_frame_ = 0;
  std::string fault_caption_;
  std::string last_caption_;
  std::string rows_;
  std::size_t left_out_ = 0;
};

Wording with_response(const TestConfig& config, Wording wording) {
  const bool detects = config.property == Property::detection;
  wording.response = detects ? "The detector" : "Recovery";
  wording.after = detects ? "After the detector" : "After recovery";
  return wording;
}

}  // namespace

std::string format_crash(const TestConfig& config, const CrashReport& scene) {
  const bool returned = scene.moment.cut == kAfterReturn;
  const std::int64_t cut = std::min(scene.moment.cut, scene.writes_in_call);
  Timeline timeline(config.target->traits().layout, scene.episode,
                    with_response(config, {"At the crash", "", "",
                                           returned ? "" : "the structure before the operation",
                                           "the finished operation"}));
  std::size_t losses = 0;
  const auto add = [&](const WriteNote& note) {
    const bool lost = note.fate == Fate::lost || note.fate == Fate::torn;
    timeline.add_write(
        note,
        std::abs(note.number - cut) <= kWritesAround || (lost && ++losses <= kMostLossesShown),
        word_for(note));
  };
  const auto unreached = std::find_if(scene.writes.begin(), scene.writes.end(),
                                      [&](const WriteNote& note) { return note.number > cut; });
  for (auto note = scene.writes.begin(); note != unreached; ++note) {
    add(*note);
    if (scene.has_synced(*note)) {
      timeline.add_sync(*note, true);
    }
  }
  std::string kind(describe_crash_kind(scene));
  kind[0] = static_cast<char>(std::toupper(kind[0]));
  timeline.add_fault(kind);
  if (unreached != scene.writes.begin() && !scene.has_synced(unreached[-1])) {
    timeline.add_sync(unreached[-1], false);
  }
  for (auto note = unreached; note != scene.writes.end(); ++note) {
    add(*note);
    timeline.add_sync(*note, false);
  }
  const WriteNote* write = write_at_fault(scene);
  return timeline.finish() +
         (write == nullptr || write->stack.size() < 2
              ? ""
              : fmt::format("<h4>The calls that made write {}</h4>{}\n", write->number,
                            format_lines(describe_stack(write->stack))));
}

std::string format_lines(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += (text.empty() ? "" : "\n") + escape(line);
  }
  return "<pre>" + text + "</pre>";
}

std::string format_damage(const TestConfig& config, const Scenario& scenario,
                          const FailureReport& story) {
  constexpr std::string_view kRight = "the undamaged structure";
  const std::uint32_t steps_before = scenario.damage.front().after_steps;
  Wording wording = with_response(config, {"Damaged", "", "", kRight, kRight});
  if (steps_before < scenario.script.size()) {
    wording.response = "The later operations";
    wording.after = "After the later operations";
  }
  Timeline timeline(config.target->traits().layout, story.damage_episode, wording);
  for (std::size_t index = 0;
       index < story.damage.size() && scenario.damage[index].after_steps == steps_before; ++index) {
    timeline.add_write(story.damage[index], index < kMostLossesShown, "damage");
  }
  timeline.add_fault("Damaged");
  return timeline.finish();
}

std::string format_ending(const TestConfig& config, const Snapshot& ending) {
  if (count_in_use(ending) == 0) {
    return "";
  }
  constexpr std::string_view kTitle = "As the failing operation left it";
  const Frame frame{ending};
  const Diagram diagram(config.target->traits().layout, ending, {&frame, 1});
  return "<div class=\"figures\">" +
         figure(kTitle, diagram.draw(frame, kTitle),
                ending.size() < kMostRecordsShown
                    ? ""
                    : "Only the records nearest to its last writes are drawn.") +
         "</div>\n";
}

}  // namespace cutpoint::html
