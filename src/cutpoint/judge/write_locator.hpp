#pragma once

#include <optional>
#include <set>

#include "cutpoint/judge/runner.hpp"

namespace cutpoint {

/// The writes of one call of the subject, numbered from 1.
struct CallWrites {
  std::uint32_t count = 0;
  /// The cuts that fall between a new size and its data, as no real one does.
  std::set<std::uint32_t> cuts_in_appends{};
  std::set<std::uint32_t> followed_by_sync{};

  /// Whether something is synced after `write`, and before the crash at `cut`.
  bool syncs_between(std::uint32_t write, std::uint32_t cut) const {
    const auto next = followed_by_sync.lower_bound(write);
    return next != followed_by_sync.end() && *next < cut;
  }
};

struct LocatedWrite {
  CallWrites call{};  ///< empty for a write of an earlier call
  std::optional<std::size_t> event{};
  CallStack stack{};  ///< if the trace has it
};

/// Runs the scenario as far as one write of the call that its crash number `crash` strikes, or of
/// its last call if it has no such crash. `write` is numbered as in a Loss, or is kAfterReturn for
/// the call's last.
LocatedWrite locate_write(Runner& runner, const Scenario& scenario, std::size_t crash,
                          std::int64_t write);

}  // namespace cutpoint
