#pragma once

#include "cutpoint/judge/case.hpp"
#include "cutpoint/storage/directory_image.hpp"

namespace cutpoint {

/// Runs a case on a disk, and gives the files that its last fault left, before any recovery. With
/// no crash or damage, they are those at the end of the script. Throws InputError.
DirectoryImage crashed_directory(const Case& the_case);

/// The profiles under which the same faults leave the same files. Throws InputError.
std::vector<Profile> profiles_allowing(const Case& the_case);

/// Whether a crash loses data of a file that was then renamed over another. ext4 starts to write
/// such data at the rename, and so loses it only if the journal wins a race. Throws InputError.
bool is_race_on_ext4(const Case& the_case);

}  // namespace cutpoint
