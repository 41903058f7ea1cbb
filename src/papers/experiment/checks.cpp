#include "papers/experiment/checks.hpp"

#include <fmt/core.h>

namespace cutpoint::experiment {
namespace {

Outcome detect(Specimen& specimen, bool structure_changed) {
  specimen.stop();
  const Attempt attempt = specimen.detect();
  if (!attempt.done()) {
    return attempt.end == Attempt::End::damage ? Outcome::detected : Outcome::detector_failed;
  }
  return structure_changed || !specimen.agrees() ? Outcome::undetected : Outcome::harmless;
}

bool is_right(Specimen& specimen) { return specimen.detect().done() && specimen.agrees(); }

Outcome correct(Specimen& specimen) {
  const Attempt attempt = specimen.recover();
  if (!attempt.done()) {
    return attempt.end == Attempt::End::damage ? Outcome::uncorrectable : Outcome::corrector_failed;
  }
  return is_right(specimen) ? Outcome::corrected : Outcome::miscorrected;
}

/// If the instance is still wrong with every mangle undone, an update has spread the damage.
Outcome propagate(Specimen& specimen, Simulator& image, const MangleTable& mangles) {
  specimen.stop();
  const Memory::Mark mark = image.memory().mark();
  for (const Mangle& mangle : mangles.mangles()) {
    image.poke(mangle.offset, mangle.true_value);
  }
  const bool contained = is_right(specimen);
  specimen.stop();
  image.memory().roll_back(mark);
  return contained ? Outcome::contained : Outcome::propagated;
}

}  // namespace

Outcomes check_damage(const Experiment& experiment, Specimen& specimen, const Simulator& image,
                      const Undamaged& before, const MangleTable& mangles) {
  Outcomes outcomes;
  if (experiment.runs(Check::detect)) {
    const auto structural = [&](const Mangle& m) {
      return before.instance->is_structural(m.offset);
    };
    outcomes.add(detect(
        specimen, std::any_of(mangles.mangles().begin(), mangles.mangles().end(), structural)));
  }
  if (experiment.runs(Check::connect)) {
    outcomes.add(before.instance->is_connected(image, *before.empty) ? Outcome::connected
                                                                     : Outcome::disconnected);
  }
  if (experiment.runs(Check::correct)) {
    outcomes.add(correct(specimen));
  }
  return outcomes;
}

void Stretch::note(const Attempt& update) {
  if (update.end == Attempt::End::damage) {
    worst = std::max(worst, Outcome::blocked);
  } else if (update.end == Attempt::End::wrong_reply) {
    worst = std::max(worst, Outcome::wrong_reply);
  } else if (update.end == Attempt::End::failed) {
    worst = Outcome::update_failed;
  }
}

Outcomes check_stretch(Specimen& specimen, Simulator& image, const Stretch& stretch,
                       const MangleTable& mangles) {
  Outcomes outcomes;
  outcomes.add(stretch.worst);
  // After a crash the update went on reading what it had failed to write, so its later writes,
  // which the table holds, are no guide.
  if (!stretch.crashed) {
    outcomes.add(propagate(specimen, image, mangles));
  }
  outcomes.add(detect(specimen, false));
  if (outcomes.add(correct(specimen)).has(Outcome::corrected)) {
    specimen.adopt_contents();
  }
  return outcomes;
}

Survey build_instance(const Experiment& experiment, Specimen& specimen) {
  const SubjectFactory& target = *experiment.rig.target;
  if (const Attempt attempt = specimen.format(); !attempt.done()) {
    throw InputError("subject: it could not be formatted: " + attempt.message);
  }
  Survey empty(target.traits().layout, specimen.damage_sites());
  for (const Call& call : experiment.setup) {
    if (const Attempt attempt = specimen.apply(call); !attempt.done()) {
      throw InputError(fmt::format("keys: the instance could not be built: {}: {}",
                                   describe(target.vocabulary(), call), attempt.message));
    }
  }
  specimen.stop();
  // Or else a detector that always complains would detect everything.
  if (!is_right(specimen)) {
    throw InputError(
        "subject: without any damage, its detector complains or its contents are not the model's");
  }
  specimen.stop();
  return empty;
}

}  // namespace cutpoint::experiment
