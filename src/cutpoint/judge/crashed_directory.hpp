#pragma once

#include "cutpoint/judge/case.hpp"
#include "cutpoint/storage/directory_image.hpp"

namespace cutpoint {

/// Runs a case on a disk, and gives the files that its last fault left, before any recovery. With
/// no crash or damage, they are those at the end of the script. Throws InputError.
DirectoryImage crashed_directory(const Case& the_case);

/// The profiles under which the same faults leave the same files. Throws InputError.
std::vector<Profile> profiles_allowing(const Case& the_case);

}  // namespace cutpoint
