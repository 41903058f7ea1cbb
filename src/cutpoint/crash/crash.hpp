#pragma once

#include <compare>
#include <vector>

#include "cutpoint/process/wire.hpp"
#include "cutpoint/storage/effects.hpp"

namespace cutpoint {

/// A cut that falls after the operation has returned, so that it must be durable.
inline constexpr std::uint32_t kAfterReturn = ~std::uint32_t{0};

/// Where a crash falls.
struct CrashPoint {
  std::uint32_t step = 0;  ///< the operation that it strikes, from 0
  bool in_recovery =
      false;               ///< it strikes the recovery from the previous crash, which has its step
  std::uint32_t cut = 0;   ///< how many writes had been issued, or kAfterReturn
  bool in_format = false;  ///< it strikes `format`, or a recovery from such a cut; its step is 0

  bool follows_a_write() const { return cut != 0 && cut != kAfterReturn; }

  auto operator<=>(const CrashPoint&) const = default;
};

/// A write, or a piece of one, that was issued and did not survive.
struct Loss {
  /// 1 is the first write of the call that was cut; 0, -1, ... are the writes before that call.
  std::int64_t write = 0;
  std::uint32_t piece = kWholeWrite;

  auto operator<=>(const Loss&) const = default;
};

struct Crash {
  CrashPoint moment;
  std::vector<Loss> losses{};
  bool kill = false;          ///< it loses nothing, and unsynced writes stay pending
  std::uint32_t garbage = 0;  ///< which junk the unwritten places get; 0 for none

  bool operator==(const Crash&) const = default;
};
CUTPOINT_WIRE_MEMBERS(Crash, moment, losses, kill, garbage)

}  // namespace cutpoint
