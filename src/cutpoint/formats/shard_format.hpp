#pragma once

#include "cutpoint/judge/result.hpp"

/// What `check --shard --json` adds to its output, and how `merge` joins it.
namespace cutpoint {

/// The `shard` member of the whole output. `program` tells one build from another.
Value write_shard_header(Shard shard, std::uint64_t seed, std::string_view program);
Value write_shard_header(Shard shard, std::uint64_t seed, std::string_view program,
                         const FailurePolicy& policy);

/// The `shard` member of one result.
Value write_shard_part(const Spec& spec, const Progress& progress, const Result& result);

struct MergedShards {
  std::vector<Result> results;
  std::vector<std::string> errors;  ///< the bad input that the shards met
};

/// The results that one unsharded run would give. Throws InputError for a missing or repeated
/// shard, or shards of different runs.
MergedShards merge_shards(const std::vector<std::string>& paths);
/// The same, with the causes of `policy` known besides those that the shards knew. If it keeps
/// going, they must have.
MergedShards merge_shards(const std::vector<std::string>& paths, const FailurePolicy& policy);

}  // namespace cutpoint
