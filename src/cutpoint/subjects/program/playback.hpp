#pragma once

#include "cutpoint/subjects/program/run_store.hpp"
#include "cutpoint/tracer/tracer.hpp"

namespace cutpoint::program {

/// Puts the image on a blank disk, durably.
void fill_disk(const DirectoryImage& image, Disk disk);

/// Makes a recording's calls on the simulated disk, each with its stack. One system call counts as
/// one call that can fail, however many calls of the disk it takes.
void play_back(const SharedRecording& recording, Device& device);

/// What the real program must be given, for this call of a recording to fail in this way.
tracer::FailedSystemCall as_system_call(const FailedCall& failure,
                                        const tracer::Recording& recording);

}  // namespace cutpoint::program
