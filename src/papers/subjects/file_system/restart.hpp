#pragma once

#include "papers/subjects/file_system/addressing.hpp"

namespace cutpoint::file_system {

/// Copies the working map and index tables, as they are on the disk, over the oldest restart point.
void create_restart_point(const Volume& volume);

/// Makes the data base consistent: deletes the files in conflict, frees all storage that no file
/// holds, and creates a restart point. Nothing may be resident yet.
void restart(Volume& volume, const Addressing& addressing);

/// Throws Unrecoverable unless `files` and the map account for every block and table exactly once.
void verify(const Volume& volume, const Addressing& addressing, const CatalogEntries& files);

}  // namespace cutpoint::file_system
