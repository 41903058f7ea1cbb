#pragma once

#include "cutpoint/judge/result.hpp"

namespace cutpoint::cli {

/// The units that one search has finished, kept in a file so that an interrupted search can go on.
/// The file is for one spec, seed, shard and policy, and for one build: after a change to the
/// subject, what passed before says nothing.
class SavedProgress {
 public:
  SavedProgress(const std::string& folder, const Spec& spec, std::uint64_t seed, Shard shard,
                const FailurePolicy& policy);

  /// Nothing is finished if there is no file, or it is of another build or damaged.
  Progress load() const;
  void save(const Progress& progress) const;
  void remove() const;

 private:
  std::string path_;
  TestConfig config_;
};

}  // namespace cutpoint::cli
