#pragma once

#include "cutpoint/api/settings.hpp"
#include "cutpoint/storage/directory_image.hpp"

namespace cutpoint {

/// A list of entries, each directory before what it holds. Nothing for an image that could take a
/// reproducer past the limits on input.
std::optional<Value> write_directory_image(const DirectoryImage& image);

/// Reads the list at `key`. No path in the result leaves the image or leads through a link.
DirectoryImage read_directory_image(Settings& holder, std::string_view key);

}  // namespace cutpoint
