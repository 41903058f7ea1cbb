#include "cli/build_identity.hpp"

#include <fmt/core.h>
#include <link.h>
#include <sys/stat.h>

#include <array>
#include <fstream>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/hash.hpp"

namespace cutpoint::cli {
namespace {

/// Read in pieces: the whole program would take more memory than a search does.
std::uint64_t hash_of_program() {
  std::ifstream program("/proc/self/exe", std::ios::binary);
  if (!program) {
    throw InputError("/proc/self/exe: cannot read it, to tell one build from another");
  }
  std::uint64_t hash = 0;
  for (std::array<char, 16384> piece{}; program.read(piece.data(), piece.size()).gcount() > 0;) {
    hash = hash_text({piece.data(), static_cast<std::size_t>(program.gcount())}, hash);
  }
  return hash;
}

}  // namespace

std::string program_identity() { return fmt::format("{:016x}", hash_of_program()); }

std::string build_identity() {
  static const std::string identity = [] {
    std::uint64_t hash = hash_of_program();
    dl_iterate_phdr(
        [](dl_phdr_info* library, std::size_t /*size*/, void* data) {
          struct stat file {};
          stat(library->dlpi_name, &file);
          auto* sum = static_cast<std::uint64_t*>(data);
          *sum = hash_text(fmt::format("{} {} {}.{}", library->dlpi_name, file.st_size,
                                       file.st_mtim.tv_sec, file.st_mtim.tv_nsec),
                           *sum);
          return 0;
        },
        &hash);
    return fmt::format("{:016x}", hash);
  }();
  return identity;
}

}  // namespace cutpoint::cli
