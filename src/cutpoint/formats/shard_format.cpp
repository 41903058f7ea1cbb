#include "cutpoint/formats/shard_format.hpp"

#include <fmt/core.h>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/results_format.hpp"
#include "cutpoint/formats/spec_format.hpp"

namespace cutpoint {
namespace {

constexpr JsonLimits kShardLimits{.file_size = std::uint64_t{512} << 20U, .values = 20'000'000};

/// One spec's share in one shard.
struct Part {
  Value spec;
  Progress progress;
  std::optional<Failure> failure;
  std::size_t length_found = 0;
  std::string reproducer_path;
};

struct ShardFile {
  std::string path;
  Shard shard;
  std::string seed;
  std::string version;
  std::string program;
  std::vector<Part> parts;
  std::vector<std::string> errors;
};

Part read_part(const Value& value, const std::string& place) {
  Part part;
  Settings result(value, place);  // its other keys are worked out again
  result.require("shard");
  result.child("shard", [&](Settings& shard) {
    part.spec = shard.require("spec");
    shard.child("progress", [&](Settings& given) { part.progress = read_progress(given); });
    part.length_found = shard.integer<std::size_t>("length_found", 0, {0, INT32_MAX});
    if (part.progress.failing_unit) {
      const Reproducer found = read_reproducer(shard.require("reproducer"), "");
      const std::string& signature = found.expect.signature;
      part.failure = {found.the_case.scenario,
                      {signature.substr(signature.find('/') + 1), found.message}};
    }
  });
  for (const std::string& path : result.texts("reproducers")) {
    part.reproducer_path = path;
  }
  return part;
}

ShardFile read_shard_file(const Value& value) {
  ShardFile file;
  Settings top(value, "");
  if (top.find("shard") == nullptr) {
    top.reject("shard", "missing: this is not the output of `check --shard I/N --json`");
  }
  top.child("shard", [&](Settings& header) {
    file.shard.count = header.integer<std::uint64_t>("count", 1, {1, 1 << 20});
    file.shard.index = header.integer<std::uint64_t>(
        "index", 0, {0, static_cast<std::int64_t>(file.shard.count) - 1});
    file.seed = header.text("seed", "");
    file.version = header.text("version", "");
    file.program = header.text("program", "");
  });
  for (const Value& result : top.require("results").items()) {
    file.parts.push_back(read_part(result, fmt::format("results[{}]", file.parts.size())));
  }
  file.errors = top.texts("errors");
  return file;
}

void check_same_run(const ShardFile& file, const ShardFile& first) {
  const auto same_spec = [](const Part& a, const Part& b) {
    return a.spec == b.spec && a.progress.unit_count == b.progress.unit_count;
  };
  const char* difference = nullptr;
  if (file.shard.count != first.shard.count) {
    difference = "a different number of shards";
  } else if (file.seed != first.seed) {
    difference = "a different seed";
  } else if (file.version != first.version) {
    difference = "a different version of Cutpoint";
  } else if (!std::equal(file.parts.begin(), file.parts.end(), first.parts.begin(),
                         first.parts.end(), same_spec)) {
    difference = "different specs";
  }
  if (difference != nullptr) {
    throw InputError(
        fmt::format("{}: it was run with {} than {}", file.path, difference, first.path));
  }
}

void check_complete(const std::vector<ShardFile>& files) {
  const std::uint64_t count = files[0].shard.count;
  std::map<std::uint64_t, std::string> paths;
  for (const ShardFile& file : files) {
    check_same_run(file, files[0]);
    if (!paths.emplace(file.shard.index, file.path).second) {
      throw InputError(fmt::format("{}: shard {}/{} is repeated: {} has it too", file.path,
                                   file.shard.index, count, paths[file.shard.index]));
    }
  }
  for (std::uint64_t index = 0; index < count; ++index) {
    if (!paths.contains(index)) {
      throw InputError(fmt::format("shard {}/{} is missing: {} of {} were given", index, count,
                                   files.size(), count));
    }
  }
}

Result merge_parts(const std::vector<ShardFile>& files, std::size_t index) {
  const Part* failing = nullptr;
  // Only a shard that is the whole search can have folded units.
  const Progress& first = files[0].parts[index].progress;
  Progress progress = files.size() == 1 ? first : Progress{first.unit_count};
  const auto is_isolated = [&](const ShardFile& file) {
    return file.parts[index].progress.isolated;
  };
  progress.isolated = std::any_of(files.begin(), files.end(), is_isolated);
  for (const ShardFile& file : files) {
    const Part& part = file.parts[index];
    if (part.progress.isolated == progress.isolated) {
      progress.finished.insert(part.progress.finished.begin(), part.progress.finished.end());
    }
    if (part.failure &&
        (failing == nullptr || part.progress.failing_unit < progress.failing_unit)) {
      failing = &part;
      progress.failing_unit = part.progress.failing_unit;
    }
  }
  const Spec spec = read_specs(files[0].parts[index].spec, "")[0];
  Result result = conclude(spec, progress, failing != nullptr ? failing->failure : std::nullopt);
  if (failing != nullptr) {
    result.length_found = failing->length_found;
    result.reproducer_path = failing->reproducer_path;
  }
  if (progress.isolated && !std::all_of(files.begin(), files.end(), is_isolated)) {
    result.notes.emplace_back(
        "one shard found that the subject keeps state outside itself, so what the others passed "
        "does not count: declare `global_state` in its traits");
  }
  // No error: the jobs of a CI matrix each build the program, and their builds may differ.
  if (std::any_of(files.begin(), files.end(),
                  [&](const ShardFile& file) { return file.program != files[0].program; })) {
    result.notes.emplace_back(
        "the shards were run by different builds: this stands only if all had the same source");
  }
  return result;
}

}  // namespace

Value write_shard_header(Shard shard, std::uint64_t seed, std::string_view program) {
  return Value::object()
      .set("index", shard.index)
      .set("count", shard.count)
      .set("seed", std::to_string(seed))
      .set("version", CUTPOINT_VERSION)
      .set("program", program);
}

Value write_shard_part(const Spec& spec, const Progress& progress, const Result& result) {
  Value part = Value::object();
  part.set("spec", spec.source).set("progress", write_progress(progress));
  if (result.failure) {
    part.set("reproducer", write_reproducer(reproducer_of(result)))
        .set("length_found", result.length_found);
  }
  return part;
}

MergedShards merge_shards(const std::vector<std::string>& paths) {
  std::vector<ShardFile> files;
  for (const std::string& path : paths) {
    files.push_back(read_json_file(path, read_shard_file, kShardLimits));
    files.back().path = path;
  }
  check_complete(files);
  MergedShards merged;
  for (std::size_t index = 0; index < files[0].parts.size(); ++index) {
    merged.results.push_back(merge_parts(files, index));
  }
  for (const ShardFile& file : files) {
    for (const std::string& error : file.errors) {
      if (std::find(merged.errors.begin(), merged.errors.end(), error) == merged.errors.end()) {
        merged.errors.push_back(error);
      }
    }
  }
  return merged;
}

}  // namespace cutpoint
