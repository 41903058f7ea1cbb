#include "papers/shell/session.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
#include "cutpoint/crash/crash_image.hpp"
#include "cutpoint/crash/pending_writes.hpp"
#include "cutpoint/crash/write_notes.hpp"
#include "cutpoint/judge/execution.hpp"

namespace cutpoint::shell {
namespace {

constexpr std::size_t kMostReadsKept = 10'000;
constexpr std::uint32_t kRewritesForEachMangle = 1000;

}  // namespace

Session::Session(TestConfig config)
    : config_(std::move(config)),
      simulator_(config_.storage),
      specimen_(*config_.target, simulator_) {
  if (const Attempt attempt = specimen_.format(); !attempt.done()) {
    throw InputError("the subject could not be formatted: " + attempt.message);
  }
  simulator_.set_recording(true);
  begin_execution();
}

template <class Work>
Attempt Session::watch(Work work) {
  io_mark_ = simulator_.memory().mark();
  io_start_ = simulator_.trace().size();
  reads_.clear();
  simulator_.set_hook(this);
  Attempt attempt = work();
  simulator_.set_hook(nullptr);
  forget_overwritten_mangles();
  return attempt;
}

void Session::on_read(std::uint64_t offset, std::uint64_t size) {
  if (keeps_reads_ && reads_.size() < kMostReadsKept) {
    reads_.push_back({simulator_.trace().size(), offset, size});
  }
}

Attempt Session::apply(const Call& call) {
  if (state_.down) {
    throw InputError("the subject has crashed; `correct` recovers it");
  }
  note_more_history();
  LastCall last{simulator_.trace().size(), false, nullptr, state_.mangles};
  Attempt attempt = watch([&] { return specimen_.begin(call); });
  last.allowed = copy_model();
  specimen_.settle(attempt);
  if (!attempt.returned()) {
    last.allowed = copy_model();
  }
  state_.last_call = std::move(last);
  state_.scenario.script.push_back(call);
  return attempt;
}

Attempt Session::recover() {
  state_.last_call = {simulator_.trace().size(), true, copy_model(), state_.mangles};
  state_.corrected = !state_.scenario.damage.empty();
  return watch([&] { return specimen_.recover(); });
}

void Session::resume(bool contents_agree) {
  if (!std::exchange(state_.down, false)) {
    return;
  }
  ReferenceModel& model = specimen_.model();
  if (contents_agree) {
    specimen_.adopt_contents();
  } else {
    model.resume_from(model, model.allowed_count() - 1);
  }
}

std::pair<Attempt, bool> Session::run_aside(const std::function<void()>& work) {
  note_present();
  const State before = state_;
  const Attempt attempt = watch([&] {
    try {
      return specimen_.guard(work);
    } catch (const InputError& error) {
      return Attempt{Attempt::End::refused, error.what()};
    }
  });
  if (!attempt.done()) {
    state_ = before;
    go_back();
    return {attempt, false};
  }
  const bool wrote = simulator_.trace().size() > before.events;
  if (wrote) {
    specimen_.stop();
    state_.last_call.reset();
  }
  return {attempt, wrote};
}

void Session::change_word(std::uint64_t offset, Word value) {
  survey();
  note_more_history();
  state_.mangles.record_change(offset, simulator_.peek(offset), value);
  simulator_.poke_traced(offset, value);
  state_.scenario.damage.push_back(
      {static_cast<std::uint32_t>(state_.scenario.script.size()), value, offset});
  state_.last_call.reset();
}

std::vector<Mangle> Session::mangle(std::uint32_t count, MangleKind kind, Word range) {
  const experiment::Survey* instance = survey();
  if (instance == nullptr) {
    throw InputError("the subject lists no records to mangle");
  }
  std::vector<MangledFile> files;
  for (const RecordLayout& file : layout()) {
    files.push_back({file.shape, kind, 1, range});
  }
  Mangler mangler(simulator_, instance->listing_words_of(files), random_.next());
  mangler.table() = state_.mangles;
  const Memory::Mark mark = simulator_.memory().mark();
  for (std::uint32_t tries = count * kRewritesForEachMangle; tries > 0 && mangler.count() < count;
       --tries) {
    const FileRecord record = instance->records()[random_.below(instance->records().size())];
    mangler.rewrite(record.file, record.record);
  }
  // Made again one by one, so that they enter the history.
  simulator_.memory().roll_back(mark);
  const auto made = std::span(mangler.table().mangles()).last(mangler.count());
  for (const Mangle& mangle : made) {
    change_word(mangle.offset, mangle.value);
  }
  return {made.begin(), made.end()};
}

std::uint32_t Session::crash(std::uint32_t cut, std::vector<Loss> losses) {
  if (!state_.last_call) {
    throw InputError(
        "a crash cuts the operation or the `correct` just before it, and there is none");
  }
  const LastCall last = *state_.last_call;
  const std::uint32_t writes =
      simulator_.trace().count_writes(last.first_event, simulator_.trace().size());
  if (cut != kAfterReturn && cut > writes) {
    throw InputError(
        fmt::format("there is no cut {}: the last call made {}", cut, counted(writes, "write")));
  }
  cut = last.is_recovery ? std::min(cut, writes) : cut;
  std::sort(losses.begin(), losses.end());
  build_crash_image(cut, losses);
  specimen_.stop();
  if (cut != kAfterReturn) {
    specimen_.model().copy_from(*last.allowed);
  }
  state_.mangles = last.mangles;
  forget_overwritten_mangles();

  std::vector<Crash>& crashes = state_.scenario.crashes;
  const auto step = static_cast<std::uint32_t>(state_.scenario.script.size() - 1);
  if (last.is_recovery && (crashes.empty() || crashes.back().moment.step != step)) {
    forbid_saving("a reproducer can cut a recovery only after a crash");
  }
  crashes.push_back({{step, last.is_recovery, cut}, std::move(losses)});
  state_.down = true;
  state_.last_call.reset();
  begin_execution();
  return writes;
}

void Session::build_crash_image(std::uint32_t cut, std::span<const Loss> losses) {
  note_present();
  simulator_.memory().roll_back(state_.execution_mark);
  PendingWrites pending(simulator_);
  pending.restart(state_.execution_start);
  pending.issue_events(state_.last_call->first_event);
  const std::int64_t earlier = pending.issued_writes();
  if (cut == kAfterReturn) {
    pending.issue_events(state_.events);
  } else {
    pending.issue_writes(earlier + cut);
  }
  const std::vector<Loss> unused = land_all_but(simulator_, pending, earlier, losses);
  if (!unused.empty()) {
    go_back();
    throw InputError(
        fmt::format("write {} cannot be lost so: at that cut it is synced, or not yet "
                    "issued, or has no such piece",
                    unused[0].write));
  }
}

PointId Session::establish() {
  note_present();
  return points_.establish().point;
}

void Session::restore(PointId point, AfterRestore after) {
  points_.restore(point, after);
  go_back();
}

void Session::forbid_saving(std::string reason) {
  if (state_.why_not_saved.empty()) {
    state_.why_not_saved = std::move(reason);
  }
}

Case Session::as_case() const {
  const Scenario& scenario = state_.scenario;
  if (!state_.why_not_saved.empty()) {
    throw InputError("this session cannot be saved: " + state_.why_not_saved);
  }
  if (!scenario.crashes.empty() && !scenario.damage.empty()) {
    throw InputError("this session cannot be saved: a reproducer has crashes or damage, not both");
  }
  Case the_case{config_, scenario};
  Property& property = the_case.rig.property;
  if (!scenario.damage.empty()) {
    const bool corrects = state_.corrected || property == Property::correction;
    property = corrects ? Property::correction : Property::detection;
  } else if (!scenario.crashes.empty()) {
    const bool inspects =
        state_.down && property == Property::detection && scenario.crashes.size() == 1;
    property = inspects ? Property::detection : Property::crash_recovery;
  }
  return the_case;
}

std::vector<std::string> Session::describe_io() {
  simulator_.memory().roll_back(io_mark_);
  const std::vector<WriteNote> writes =
      land_and_note(simulator_, layout(), io_start_, simulator_.trace().size());
  std::vector<std::string> lines;
  std::size_t written = 0;
  const auto add_writes = [&](std::size_t end) {
    for (; written < end; ++written) {
      const WriteNote& note = writes[written];
      lines.push_back(fmt::format("write {}  {}  {}", note.number, note.place, note.change));
      if (!note.sync_after.empty()) {
        lines.push_back(note.sync_after);
      }
    }
  };
  for (const Read& read : reads_) {
    add_writes(simulator_.trace().count_writes(io_start_, read.events_before));
    const std::optional<WordPlace> place = locate(layout(), read.offset);
    std::string line = place
                           ? "read " + place->record_name()
                           : fmt::format("read {} at {}", counted(read.size, "byte"), read.offset);
    if (lines.empty() || lines.back() != line) {
      lines.push_back(std::move(line));
    }
  }
  if (reads_.size() == kMostReadsKept) {
    lines.emplace_back("(further reads are left out)");
  }
  add_writes(writes.size());
  return lines;
}

Session::Model Session::copy_model() const {
  std::unique_ptr<ReferenceModel> copy = config_.target->make_oracle();
  copy->copy_from(specimen_.model());
  return copy;
}

void Session::begin_execution() {
  state_.execution_mark = simulator_.memory().mark();
  state_.execution_start = simulator_.trace().size();
}

void Session::note_present() {
  state_.events = simulator_.trace().size();
  state_.model = copy_model();
}

/// Makes the device and the model what `state_` says. Its mark is still good, since nothing ever
/// rolls back past the start of the present execution except to an earlier state.
void Session::go_back() {
  specimen_.stop();
  simulator_.memory().roll_back(state_.execution_mark);
  simulator_.trace().truncate(state_.events);
  reads_.clear();
  PendingWrites events(simulator_);
  events.restart(state_.execution_start);
  events.issue_events(state_.events);
  events.settle();
  specimen_.model().copy_from(*state_.model);
  io_mark_ = simulator_.memory().mark();
  io_start_ = state_.events;
}

void Session::note_more_history() {
  if (state_.corrected) {
    forbid_saving("a reproducer corrects damage only at its end");
  }
}

void Session::forget_overwritten_mangles() {
  for (const Mangle& mangle : std::vector(state_.mangles.mangles())) {
    if (const Word now = simulator_.peek(mangle.offset); now != mangle.value) {
      state_.mangles.record_write(mangle.offset, now, now);
    }
  }
}

const experiment::Survey* Session::survey() {
  if (state_.mangles.empty() || !state_.survey) {
    state_.survey = std::make_shared<experiment::Survey>(layout(), specimen_.damage_sites());
  }
  return state_.survey->records().empty() ? nullptr : state_.survey.get();
}

}  // namespace cutpoint::shell
