#include "cli/policy_flags.hpp"
#include "cli/report.hpp"
#include "cutpoint/formats/shard_format.hpp"

namespace cutpoint::cli {
namespace {

class Merge final : public Command {
 public:
  Usage usage() override {
    Usage usage{"merge",
                "Join the --json results of shards into one verdict",
                "shard-0.json shard-1.json",
                {{"FILE", "The output of `check --shard I/N --json`, for every I", &paths_, true}}};
    policy_.add_options(usage.options);
    report_.add_options(usage.options);
    return usage;
  }

  ExitCode run() override {
    MergedShards merged;
    report_.guarded([&] { merged = merge_shards(paths_, policy_.read()); });
    for (const std::string& error : merged.errors) {
      report_.add_error(error);
    }
    for (std::size_t position = 0; position < merged.results.size(); ++position) {
      report_.add(position, std::move(merged.results[position]));
    }
    return report_.finish();
  }

 private:
  std::vector<std::string> paths_;
  PolicyFlags policy_;
  Report report_;
};

[[maybe_unused]] const bool kMergeRegistered = register_command<Merge>();

}  // namespace
}  // namespace cutpoint::cli
