#include "cutpoint/judge/damage_explorer.hpp"

#include "cutpoint/judge/byte_walk.hpp"
#include "cutpoint/judge/field_walk.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {
namespace {

/// A half-done update has the fields of the instance before it and of the one after.
std::vector<DamageSite> join_sites(std::vector<DamageSite> sites,
                                   std::span<const DamageSite> more) {
  for (const DamageSite& added : more) {
    const auto same = std::find_if(sites.begin(), sites.end(), [&](const DamageSite& site) {
      return site.offset == added.offset;
    });
    if (same == sites.end()) {
      sites.push_back(added);
      continue;
    }
    for (const Word value : added.values) {
      if (std::find(same->values.begin(), same->values.end(), value) == same->values.end()) {
        same->values.push_back(value);
      }
    }
  }
  return sites;
}

DamageOutcome outcome_of_damage(const Violation& violation) {
  if (reports_damage(violation)) {
    return DamageOutcome::detected;
  }
  if (violation.is(ViolationKind::lost_acknowledged)) {
    return DamageOutcome::rolled_back;
  }
  const bool crashed =
      violation.fatal || violation.is(ViolationKind::exception) ||
      violation.is(ViolationKind::refused) || violation.is(ViolationKind::signal) ||
      violation.is(ViolationKind::hang) || violation.is(ViolationKind::wild_access) ||
      violation.is(ViolationKind::endless_loop) || violation.is(ViolationKind::not_erased);
  return crashed ? DamageOutcome::crashed : DamageOutcome::wrong;
}

/// The writes of a script and the fields that it leaves to damage. Nothing if it did not go well.
std::optional<Bytes> all_that_is_left_by(std::span<const Call> script, Runner& runner) {
  const ExecutionLog& log = runner.begin(script, true).log();
  if (log.violation || std::ranges::any_of(log.steps, &Phase::refused)) {
    return std::nullopt;
  }
  wire::Writer out;
  out(log.sites);
  const Trace& trace = runner.simulator().trace();
  for (std::size_t index = 0; index < trace.size(); ++index) {
    const Event& event = trace[index];
    if (!event.is_sync()) {
      out(event.kind, event.segment, event.offset, event.size, trace.data(event));
    }
  }
  return Bytes(out.bytes().begin(), out.bytes().end());
}

}  // namespace

void DamageExplorer::prepare(std::span<const Call> script, std::uint32_t first_struck) {
  script_ = script;
  fields_.clear();
  corruptions_.clear();
  // A start on corrupted bytes is told the time, which the length of the script sets.
  is_repeat_ = skips_repeats_ && faults_.errors > 0 && faults_.crashes == 0 && !strikes_bytes() &&
               repeats_shorter_script(first_struck);
  if (faults_.errors > 0 && faults_.crashes > 0 && !strikes_bytes()) {
    const ReachCounts so_far = runner_->stage().take_reached();
    sites_after_.assign(script.size() + 1, {});
    for (std::size_t steps = first_struck; steps <= script.size(); ++steps) {
      sites_after_[steps] = runner_->begin(script.first(steps), false).log().sites;
    }
    runner_->stage().reset_reached(so_far);  // the run of the whole script counts these
  }
}

/// Whether the script has an operation without which the model and the image would be the same.
bool DamageExplorer::repeats_shorter_script(std::uint32_t first_struck) {
  const std::unique_ptr<ReferenceModel> model = runner_->stage().rig().target->make_oracle();
  model->reset();
  for (std::uint32_t step = 0; step < script_.size(); ++step) {
    heartbeat().beat();
    model->begin(script_[step]);
    if (step >= first_struck && !model->changed_state()) {
      Script shorter(script_.begin(), script_.end());
      shorter.erase(shorter.begin() + step);
      const ReachCounts so_far = runner_->stage().take_reached();
      const std::optional<Bytes> left = all_that_is_left_by(shorter, *runner_);
      const bool same = left && left == all_that_is_left_by(script_, *runner_);
      runner_->stage().reset_reached(so_far);
      return same;
    }
    model->acknowledge();
  }
  return false;
}

bool DamageExplorer::exhaust(const Execution& struck, Slice& slice, Tally& tally,
                             const GoesOn& goes_on) {
  const std::span<const DamageSite> sites = begin_walk(struck);
  if (strikes_bytes()) {
    ByteWalk walk(runner_->simulator(), faults_, corruptions_, [&](DamageTrial trial) {
      return judge_bytes(walk, trial.counts, tally, goes_on);
    });
    const bool go_on = walk.exhaust(slice);
    tally.add_implied(walk.implied());
    for (const StoredFile& file : walk.files()) {
      if (file.size > 0) {
        std::uint64_t& size = tally.damage.files[file.path].size;
        size = std::max(size, file.size);
      }
    }
    return go_on;
  }
  FieldWalk walk(runner_->simulator(), fields_, steps_, [&](DamageTrial trial) {
    return judge_fields(trial.instance_changed, trial.counts, tally, goes_on);
  });
  if (is_repeat_) {
    tally.add_implied(slice.is_first() ? walk.count_sets(sites, faults_.errors) : 0);
    return true;
  }
  // A corrector must restore the fields that it does not read too.
  const bool go_on =
      runner_->stage().rig().property == Property::detection && !faults_.enumerates_damage
          ? walk.choose_when_read(sites, faults_.errors, slice)
          : walk.enumerate(sites, faults_.errors, slice);
  tally.add_implied(walk.implied());
  return go_on;
}

bool DamageExplorer::sample(const Execution& struck, std::uint32_t place, std::uint64_t pattern,
                            Tally& tally, const GoesOn& goes_on) {
  const std::span<const DamageSite> sites = begin_walk(struck);
  if (strikes_bytes()) {
    ByteWalk walk(runner_->simulator(), faults_, corruptions_, [&](DamageTrial trial) {
      return judge_bytes(walk, trial.counts, tally, goes_on);
    });
    return walk.sample(place, pattern);
  }
  return FieldWalk(runner_->simulator(), fields_, steps_,
                   [&](DamageTrial trial) {
                     return judge_fields(trial.instance_changed, true, tally, goes_on);
                   })
      .sample(sites, faults_.errors, place, pattern);
}

void DamageExplorer::add_to(Scenario& scenario) const {
  if (!fields_.empty() || !corruptions_.empty()) {
    scenario.script.resize(steps_);
    scenario.damage = fields_;
    scenario.corruptions = corruptions_;
  }
}

std::span<const DamageSite> DamageExplorer::begin_walk(const Execution& struck) {
  const bool crashed = faults_.crashes > 0;
  steps_ = crashed ? struck.next_step() : static_cast<std::uint32_t>(script_.size());
  if (!crashed || strikes_bytes()) {
    return struck.log().sites;
  }
  sites_at_crash_ = join_sites(sites_after_.at(steps_ - 1), sites_after_.at(steps_));
  return sites_at_crash_;
}

Execution& DamageExplorer::restart(bool instance_changed) {
  return faults_.crashes > 0 ? runner_->after_crash(1, script_.first(steps_), false)
                             : runner_->after_damage(instance_changed);
}

bool DamageExplorer::judge_fields(bool instance_changed, bool counts, Tally& tally,
                                  const GoesOn& goes_on) {
  Execution& execution = restart(instance_changed);
  execution.undo();
  tally.states += counts ? 1U : 0U;
  return !counts || goes_on(execution.violation());
}

bool DamageExplorer::judge_bytes(const ByteWalk& walk, bool counts, Tally& tally,
                                 const GoesOn& goes_on) {
  Execution& execution = restart(false);
  if (!counts) {
    execution.undo();
    return true;
  }
  const std::optional<Violation>& violation = execution.violation();
  const DamageOutcome outcome = violation           ? outcome_of_damage(*violation)
                                : walk.saw_repair() ? DamageOutcome::corrected
                                                    : DamageOutcome::harmless;
  execution.undo();
  ++tally.states;
  tally.damage.note_outcome(corruptions_.size(), outcome);
  const Corruption& first = corruptions_.front();
  if (const StoredFile* file = file_of(walk.files(), first);
      file != nullptr && corruptions_.size() == 1) {
    DamageMap& map = tally.damage.files[first.file];
    map.size = std::max(map.size, file->size);
    DamageLayer& layer = map.layer(first.kind, outcome);
    const ByteRange range = bytes_struck(runner_->simulator().geometry(), *file, first);
    ++layer.count;
    layer.bytes.add(range.begin, range.end);
  }
  return outcome == DamageOutcome::detected ? goes_on(std::nullopt) : goes_on(violation);
}

}  // namespace cutpoint
