#pragma once

#include <string>
#include <utility>

#include "cutpoint/base/bytes.hpp"

namespace cutpoint {

/// An open file of the operating system. It has no position, which forked processes would share.
/// Failures throw RecoveryError.
class OsFile {
 public:
  /// Makes the file if it is missing or empty, and claims its space, so that later writes need
  /// none. A file of another size is refused and left alone.
  static OsFile with_size(const std::string& path, std::uint64_t size);
  /// A file without a name, which the kernel removes however its processes end.
  static OsFile nameless(const std::string& directory);

  OsFile(OsFile&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}
  OsFile& operator=(OsFile&&) = delete;
  ~OsFile();

  void read(std::uint64_t offset, std::span<Word> out) const;
  void write(std::uint64_t offset, std::span<const Word> words) const;
  /// Gives the space back. False if it could not be.
  bool empty_out() const;

 private:
  OsFile(int descriptor, std::string name);

  int descriptor_;
  std::string name_;
};

}  // namespace cutpoint
