#include "cutpoint/formats/shard_format.hpp"

#include <fmt/core.h>

#include "cutpoint/formats/failure_format.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/results_format.hpp"
#include "cutpoint/formats/spec_format.hpp"

namespace cutpoint {
namespace {

constexpr JsonLimits kShardLimits{.file_size = std::uint64_t{512} << 20U, .values = 20'000'000};

/// One spec's share in one shard.
struct ShardPart {
  Value spec;
  std::string source_path;
  Progress progress;
  std::optional<FoundFailure> last;            ///< at which it stopped
  std::map<std::string, FoundFailure> passed;  ///< by cause
};

struct ShardFile {
  std::string path;
  Shard shard;
  std::string seed;
  std::string version;
  std::string program;
  bool keeps_going = false;
  std::vector<std::string> known;
  std::vector<ShardPart> parts;
  std::vector<std::string> errors;
};

FoundFailure read_found(Settings& given) {
  const Reproducer saved = read_reproducer(given.require("reproducer"), "");
  Failure failure = recorded_failure(saved);
  failure.violation.observed = given.text("found", "");
  return {.failure = std::move(failure),
          .origin = saved.origin,
          .expected = saved.expect.verdict == Verdict::fails,
          .length_found = given.integer<std::size_t>("length_found", 0, {0, INT32_MAX}),
          .reproducer_path = given.text("path", "")};
}

void write_found(const Result& result, const FoundFailure& found, Value& object) {
  object.set("reproducer", write_reproducer(reproducer_of(result, found)))
      .set("found", found.failure.violation.observed)
      .set("length_found", found.length_found)
      .set("path", found.reproducer_path);
}

ShardPart read_part(const Value& value, const std::string& place) {
  ShardPart part;
  Settings result(value, place);  // its other keys are worked out again
  result.require("shard");
  result.child("shard", [&](Settings& shard) {
    part.spec = shard.require("spec");
    part.source_path = shard.text("file", "");
    shard.child("progress", [&](Settings& given) { part.progress = read_progress(given); });
    read_sightings(shard, part.progress);
    if (part.progress.failing_unit) {
      part.last = read_found(shard);
    }
    shard.children("passed", [&](Settings& given) {
      const FoundFailure found = read_found(given);
      part.passed[found.origin.cause.name] = found;
    });
  });
  // Version 0.1 gave the path here alone.
  if (const std::vector<std::string> paths = result.texts("reproducers");
      part.last && part.passed.empty() && !paths.empty()) {
    part.last->reproducer_path = paths.back();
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
    file.keeps_going = header.flag("keep_going", false);
    file.known = header.texts("known");
  });
  for (const Value& result : top.require("results").items()) {
    file.parts.push_back(read_part(result, fmt::format("results[{}]", file.parts.size())));
  }
  file.errors = top.texts("errors");
  return file;
}

void check_same_run(const ShardFile& file, const ShardFile& first) {
  const auto same_spec = [](const ShardPart& a, const ShardPart& b) {
    return a.spec == b.spec && a.progress.unit_count == b.progress.unit_count;
  };
  const char* difference = nullptr;
  if (file.shard.count != first.shard.count) {
    difference = "a different number of shards";
  } else if (file.seed != first.seed) {
    difference = "a different seed";
  } else if (file.version != first.version) {
    difference = "a different version of Cutpoint";
  } else if (file.keeps_going != first.keeps_going) {
    difference = "a different choice of --keep-going";
  } else if (file.known != first.known) {
    difference = "different --known causes";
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

/// Each cause with the case of the shard that met it first, which is the one that an unsharded run
/// would have minimized.
std::vector<FoundFailure> merge_failures(const Spec& spec, const Progress& progress,
                                         const FailurePolicy& policy,
                                         std::span<const ShardPart* const> parts,
                                         const ShardPart* failing) {
  std::optional<Sighting> last;
  if (failing != nullptr) {
    last = {failing->last->origin.cause, failing->last->failure};
  }
  std::vector<FoundFailure> failures = list_failures(spec, progress, policy, last);
  const std::vector<Sighting> sightings = progress.sightings.before(progress.end());
  for (std::size_t i = 0; i < failures.size(); ++i) {
    FoundFailure& found = failures[i];
    const FoundFailure* saved = i == sightings.size() ? &*failing->last : nullptr;
    if (saved == nullptr) {
      const auto& passed = parts[sightings[i].place().first % parts.size()]->passed;
      const auto entry = passed.find(found.origin.cause.name);
      saved = entry != passed.end() ? &entry->second : nullptr;
    }
    if (saved != nullptr) {
      found.failure = saved->failure;
      found.origin = saved->origin;
      found.expected = found.known || saved->expected;
      found.length_found = saved->length_found;
      found.reproducer_path =
          found.reproducer_path.empty() ? saved->reproducer_path : found.reproducer_path;
    }
  }
  return failures;
}

Result merge_parts(const std::vector<ShardFile>& files, std::size_t index,
                   const FailurePolicy& policy) {
  const ShardPart* failing = nullptr;
  std::vector<const ShardPart*> parts(files.size());
  // Only a shard that is the whole search can have folded units.
  const Progress& first = files[0].parts[index].progress;
  Progress progress = files.size() == 1 ? first : Progress{first.unit_count};
  const auto is_isolated = [&](const ShardFile& file) {
    return file.parts[index].progress.isolated;
  };
  progress.isolated = std::any_of(files.begin(), files.end(), is_isolated);
  for (const ShardFile& file : files) {
    const ShardPart& part = file.parts[index];
    parts[file.shard.index] = &part;
    if (part.progress.isolated == progress.isolated) {
      progress.finished.insert(part.progress.finished.begin(), part.progress.finished.end());
    }
    for (Sighting& sighting : part.progress.sightings.all()) {
      progress.sightings.add(std::move(sighting));
    }
    if (part.last && (failing == nullptr || part.progress.failing_unit < progress.failing_unit)) {
      failing = &part;
      progress.failing_unit = part.progress.failing_unit;
    }
  }
  const Spec spec = read_specs(files[0].parts[index].spec, "")[0];
  std::vector<FoundFailure> failures = merge_failures(spec, progress, policy, parts, failing);
  const bool stopped_too_soon = failing != nullptr && failures.back().known;
  if (stopped_too_soon) {
    progress.finished.erase(*std::exchange(progress.failing_unit, std::nullopt));
  }
  Result result = conclude_with(spec, progress, std::move(failures));
  result.source_path = parts[0]->source_path;
  if (stopped_too_soon) {
    result.notes.emplace_back("a shard stopped at a known failure: give the shards --known too");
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

Value write_shard_header(Shard shard, std::uint64_t seed, std::string_view program,
                         const FailurePolicy& policy) {
  Value header = write_shard_header(shard, seed, program);
  if (policy.needs_causes()) {
    Value known = Value::list();
    for (const auto& entry : policy.known) {
      known.push(entry.first);
    }
    header.set("keep_going", policy.keeps_going).set("known", std::move(known));
  }
  return header;
}

Value write_shard_part(const Spec& spec, const Progress& progress, const Result& result) {
  Value part = Value::object();
  part.set("spec", spec.source)
      .set("file", result.source_path)
      .set("progress", write_progress(progress));
  const std::vector<FoundFailure> failures = failures_of(result);
  Value passed = Value::list();
  for (const FoundFailure& found : failures) {
    // A search that can stop goes past known failures alone, and the others come first.
    if (progress.failing_unit && &found == failures.data()) {
      write_found(result, found, part);
    } else {
      Value entry = Value::object();
      write_found(result, found, entry);
      passed.push(std::move(entry));
    }
  }
  if (!progress.sightings.empty()) {
    part.set("sightings", write_sightings(progress.sightings, spec.rig))
        .set("passed", std::move(passed));
  }
  return part;
}

MergedShards merge_shards(const std::vector<std::string>& paths) { return merge_shards(paths, {}); }

MergedShards merge_shards(const std::vector<std::string>& paths, const FailurePolicy& policy) {
  std::vector<ShardFile> files;
  for (const std::string& path : paths) {
    files.push_back(read_json_file(path, read_shard_file, kShardLimits));
    files.back().path = path;
  }
  check_complete(files);
  if (policy.keeps_going && !files[0].keeps_going) {
    throw InputError("--keep-going: the shards were run without it, so run them again with it");
  }
  FailurePolicy whole = policy;
  for (const std::string& cause : files[0].known) {
    whole.known.emplace(cause, "");
  }
  MergedShards merged;
  for (std::size_t index = 0; index < files[0].parts.size(); ++index) {
    merged.results.push_back(merge_parts(files, index, whole));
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
