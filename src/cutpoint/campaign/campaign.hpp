#pragma once

#include "cutpoint/campaign/target_status.hpp"

namespace cutpoint::campaign {

struct CampaignOptions {
  std::chrono::duration<double> time{};
  std::size_t jobs = 1;
  std::uint64_t seed = 0;
  bool until_failure = false;  ///< a target that has failed gets no more turns
  /// Called many times a second. False ends the campaign at once.
  std::function<bool()> keep_going{};
  /// Told of each failure when it is saved, minimized or found to have gone.
  std::function<void(const std::string& line)> tell{};
};

/// Shares the time among the targets, and keeps `standings` and the folder up to date. It needs a
/// `linked_fuzzer`. It throws if the folder cannot be written, and the standings are then as far as
/// it got.
void run_campaign(std::span<TargetStatus> standings, Folder& folder,
                  const CampaignOptions& options);

/// Runs the target's corpus once, and adds what it reaches to the profiles in `profiles`.
void profile_corpus(const FuzzTarget& target, const Folder& folder, const std::string& profiles);

}  // namespace cutpoint::campaign
