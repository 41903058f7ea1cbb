#include "cli/saved_progress.hpp"

#include <fmt/core.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

#include "cutpoint/core/hash.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/results_format.hpp"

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

SavedProgress::SavedProgress(const std::string& folder, const Spec& spec, std::uint64_t seed,
                             Shard shard) {
  const std::string search =
      fmt::format("{} {} {}/{}", dump_json(spec.source), seed, shard.index, shard.count);
  path_ = fmt::format("{}/.progress/{:016x}", folder.empty() ? "." : folder, hash_text(search));
}

Progress SavedProgress::load() const {
  try {
    return read_json_file(path_, [](const Value& value) {
      Progress progress;
      Settings file(value, "");
      if (file.text("build", "") == build_identity()) {
        file.child("progress", [&](Settings& given) { progress = read_progress(given); });
      }
      return progress;
    });
  } catch (const InputError&) {
    return {};
  }
}

void SavedProgress::save(const Progress& progress) const {
  write_file_atomically(path_, dump_json(Value::object()
                                             .set("build", build_identity())
                                             .set("progress", write_progress(progress))));
}

void SavedProgress::remove() const {
  if (unlink(path_.c_str()) == 0) {
    rmdir(path_.substr(0, path_.rfind('/')).c_str());  // fails while other searches use it
  }
}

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
