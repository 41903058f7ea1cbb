#include "cli/saved_progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "cli/build_identity.hpp"
#include "cutpoint/base/hash.hpp"
#include "cutpoint/formats/failure_format.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/results_format.hpp"

namespace cutpoint::cli {

SavedProgress::SavedProgress(const std::string& folder, const Spec& spec, std::uint64_t seed,
                             Shard shard, const FailurePolicy& policy)
    : config_(spec.rig) {
  std::string search =
      fmt::format("{} {} {}/{}", dump_json(spec.source), seed, shard.index, shard.count);
  // A search that goes past everything does the same work whatever is known.
  search += policy.keeps_going ? " keep-going" : "";
  for (const auto& entry : policy.known) {
    search += policy.keeps_going ? "" : " " + entry.first;
  }
  if (const std::uint64_t fingerprint = spec.rig.target->fingerprint(spec.fixed_calls())) {
    search += fmt::format(" {:x}", fingerprint);
  }
  path_ = fmt::format("{}/.progress/{:016x}", folder.empty() ? "." : folder, hash_text(search));
}

Progress SavedProgress::load() const {
  try {
    return read_json_file(path_, [](const Value& value) {
      Progress progress;
      Settings file(value, "");
      if (file.text("build", "") == build_identity()) {
        file.child("progress", [&](Settings& given) { progress = read_progress(given); });
        read_sightings(file, progress);
      }
      return progress;
    });
  } catch (const InputError&) {
    return {};
  }
}

void SavedProgress::save(const Progress& progress) const {
  write_file_atomically(
      path_, dump_json(Value::object()
                           .set("build", build_identity())
                           .set("progress", write_progress(progress))
                           .set("sightings", write_sightings(progress.sightings, config_))));
}

void SavedProgress::remove() const {
  if (unlink(path_.c_str()) == 0) {
    rmdir(path_.substr(0, path_.rfind('/')).c_str());  // fails while other searches use it
  }
}

}  // namespace cutpoint::cli
