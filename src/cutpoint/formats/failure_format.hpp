#pragma once

#include "cutpoint/judge/result.hpp"

namespace cutpoint {

/// The members of a reproducer's `failure` that follow its signature and message. `file` is the
/// whole reproducer.
FailureOrigin read_failure_origin(Settings& failure, const Value& file);
void write_failure_origin(const FailureOrigin& origin, const TestConfig& config, Value& failure);

/// The failure that a reproducer records. Its violation has only a kind and a message.
Failure recorded_failure(const Reproducer& reproducer);

/// A spec that tries every placing of a reproducer's faults in its script: those of the search that
/// made it, if it records them, and its own. Throws InputError.
Spec spec_of(const Reproducer& reproducer);

/// The failures that a search has gone past, as saved progress and shards keep them.
Value write_sightings(const Sightings& sightings, const TestConfig& config);
/// Reads `sightings`, if it is there, into the progress.
void read_sightings(Settings& holder, Progress& progress);

}  // namespace cutpoint
