#pragma once

#include <memory>

#include "papers/subjects/file_system/volume.hpp"

namespace cutpoint::file_system {

/// An address scheme: how an entry leads to a file's blocks. `at` counts blocks from 0, and the
/// caller keeps it within the file.
class Addressing {
 public:
  virtual ~Addressing() = default;

  virtual Block locate(const CatalogEntry& entry, Word at) = 0;
  /// Adds a block, if it can in the segment of `near` or else of its neighbour in the file. Throws
  /// Refused before it changes anything.
  virtual void insert(CatalogEntry& entry, Word at, Word data, std::optional<Block> near) = 0;
  virtual void prune(CatalogEntry& entry, Word at) = 0;
  /// Releases all of the file's storage.
  virtual void release(CatalogEntry entry) = 0;

  /// The file's blocks in order, or nothing if they contradict its entry. It trusts no pointer, and
  /// displaces nothing.
  virtual std::optional<std::vector<Block>> thread(const CatalogEntry& entry) const = 0;
};

/// The scheme that the volume's settings name.
std::unique_ptr<Addressing> make_addressing(Volume& volume);

}  // namespace cutpoint::file_system
