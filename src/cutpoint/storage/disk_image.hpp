#pragma once

#include "cutpoint/storage/directory_image.hpp"
#include "cutpoint/storage/disk.hpp"

/// Between images and a simulated disk.
namespace cutpoint {

DirectoryImage image_of(const FileTree& tree);

/// Fills a blank disk, and syncs nothing.
void copy_to_disk(const DirectoryImage& image, Disk disk);

}  // namespace cutpoint
