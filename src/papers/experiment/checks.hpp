#pragma once

#include "papers/experiment/experiment.hpp"
#include "papers/experiment/specimen.hpp"
#include "papers/experiment/survey.hpp"

/// The checks that turn a damaged instance into outcomes. Those that take a specimen start it anew.
namespace cutpoint::experiment {

/// An instance as it was before all of its damage.
struct Undamaged {
  const Survey* empty = nullptr;
  const Survey* instance = nullptr;
};

/// Runs the experiment's checks on damage that no update has met.
Outcomes check_damage(const Experiment& experiment, Specimen& specimen, const Simulator& image,
                      const Undamaged& before, const MangleTable& mangles);

/// How the updates between two checks went.
struct Stretch {
  Outcome worst = Outcome::updated;
  bool crashed = false;

  void note(const Attempt& update);
};

/// Runs all the checks of a script. If the instance is corrected, the model goes on from it.
Outcomes check_stretch(Specimen& specimen, Simulator& image, const Stretch& stretch,
                       const MangleTable& mangles);

/// Formats, inserts the experiment's keys and surveys the empty instance. Throws InputError.
Survey build_instance(const Experiment& experiment, Specimen& specimen);

}  // namespace cutpoint::experiment
