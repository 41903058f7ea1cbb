#include "cutpoint/core/story.hpp"

#include <algorithm>

#include "cutpoint/core/runner.hpp"
#include "cutpoint/core/write_notes.hpp"

namespace cutpoint {
namespace {

class Narrator final : public RunObserver {
 public:
  Narrator(const Rig& rig, const Scenario& scenario, Story& story)
      : layout_(&rig.target->traits().layout), scenario_(&scenario), story_(&story) {}

  void lived(Simulator& simulator, Life& life, const Crash* crash) override {
    if (crash != nullptr) {
      note_crash(simulator, life, *crash);
    } else if (life.plan().opening == Opening::format) {
      note_damage(simulator);
    }
  }

  void crashed(Simulator& /*simulator*/, Life& life, const Crash& crash) override {
    std::vector<WriteNote>& notes = story_->crashes.back().writes;
    // Only a pending write can be lost, whatever the case asks for.
    for (const PendingWrites::Write& write : life.pending().writes()) {
      for (const Loss& loss : crash.losses) {
        if (loss.write == life.number_of(write)) {
          notes.at(static_cast<std::size_t>(loss.write - notes.front().number)).fate =
              loss.piece == kWholeWrite ? Fate::lost : Fate::torn;
        }
      }
    }
  }

 private:
  void note_crash(Simulator& simulator, Life& life, const Crash& crash) {
    std::int64_t first_shown = 1;
    for (const Loss& loss : crash.losses) {
      first_shown = std::min(first_shown, loss.write);
    }
    const Phase& phase = life.phase_at(crash.moment);
    const bool formatted = life.plan().opening == Opening::format;
    const std::size_t earliest = formatted ? life.log().opening.end : life.first_event();
    std::size_t begin = phase.begin;
    std::int64_t first_number = 1;
    while (begin > earliest && first_number > first_shown) {
      first_number -= simulator.trace()[--begin].is_sync() ? 0 : 1;
    }

    life.rewind();
    life.pending().issue_events(begin);
    life.pending().settle();
    Scene scene{crash.moment, life.count_writes(phase),
                land_and_note(simulator, *layout_, begin, phase.end)};
    for (WriteNote& note : scene.writes) {
      note.number += first_number - 1;
      note.fate = note.number > crash.moment.cut ? Fate::not_reached : Fate::landed;
    }
    story_->crashes.push_back(std::move(scene));
  }

  void note_damage(const Simulator& simulator) {
    for (const Change& change : scenario_->damage) {
      WriteNote note =
          note_word(*layout_, {change.offset, simulator.peek(change.offset), change.value});
      if (change.after_steps < scenario_->script.size()) {
        note.change = "set to " + std::to_string(change.value);  // its value then is gone by now
      }
      story_->damage.push_back(std::move(note));
    }
  }

  const Layout* layout_;
  const Scenario* scenario_;
  Story* story_;
};

}  // namespace

Story tell(const Rig& rig, const Scenario& scenario) {
  Story story;
  Narrator narrator(rig, scenario, story);
  story.violation = run(rig, scenario, &narrator);
  return story;
}

}  // namespace cutpoint
