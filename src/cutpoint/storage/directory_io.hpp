#pragma once

#include <functional>

#include "cutpoint/base/descriptor.hpp"
#include "cutpoint/storage/directory_image.hpp"

/// Between images and real directories. Nothing here follows a symbolic link below the folder that
/// it is given, and each failure is an InputError that names the path.
namespace cutpoint {

inline constexpr std::size_t kMaxImageInodes = 100'000;
inline constexpr std::uint64_t kMaxImageBytes = std::uint64_t{256} << 20U;  ///< zeros are free

/// Whether a file that its owner may not read has its permissions changed for a moment.
enum class Unreadable : std::uint8_t { refuse, force };

/// Leaves out sockets, pipes and devices, which hold no data.
DirectoryImage read_directory(const std::string& folder, Unreadable unreadable);

/// Fills an empty folder, and gives the real inode number of each inode that has a name. Every file
/// gets the same time of modification, so that equal images give equal directories.
std::vector<std::uint64_t> lay_out(const DirectoryImage& image, const std::string& folder);

/// Removes whatever is at the path, whatever its permissions. False if something is left.
bool remove_tree(const std::string& path);

/// Opens a file of our own for reading, whatever its permissions. It follows links.
Descriptor open_by_force(const std::string& path);

/// Gives an open file's bytes, less its holes, in runs that start at multiples of the page size.
void read_extents(int file, std::uint64_t size,
                  const std::function<void(std::uint64_t offset, ByteView data)>& visit);

}  // namespace cutpoint
