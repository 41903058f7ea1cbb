#pragma once

#include <cstdint>
#include <string_view>

namespace cutpoint {

/// Ways for a search to do less work and find the same bugs. Each is tested against the plain way.
struct Shortcuts {
  bool follows_reads = false;  ///< states that agree on all that the subject reads are run once
  bool compares_last = false;  ///< after a case's last crash, only its end is compared
};

/// The faults to inject. With a crash, `errors` strike each of its images.
struct Faults {
  std::uint32_t crashes = 0;
  bool reorder = false;
  bool tear = false;
  std::uint32_t max_pending = 12;
  std::uint32_t errors = 0;
  bool kills = false;
  bool in_format = false;
  bool restart = false;
  bool garbage = false;
  std::uint32_t io_errors = 0;
  Shortcuts shortcuts{};
  std::uint32_t flipped_bits = 8;  ///< for `corruption`: how many of each byte's are tried
  bool zeroed_sectors = true;
  bool garbled_sectors = true;
  bool enumerates_damage = false;  ///< runs damage that is never read too, to test the shortcut
};

enum class Preset : std::uint8_t { kill, power_loss, all };

constexpr std::string_view name_of(Preset preset) {
  switch (preset) {
    case Preset::kill:
      return "kill";
    case Preset::power_loss:
      return "power-loss";
    case Preset::all:
      return "all";
  }
  return {};
}

constexpr Faults faults_in(Preset preset) {
  if (preset == Preset::kill) {
    return {.crashes = 1};
  }
  return {.crashes = 2,
          .reorder = true,
          .tear = true,
          .kills = true,
          .in_format = true,
          .restart = true,
          .garbage = preset == Preset::all,
          .io_errors = preset == Preset::all ? 1U : 0U};
}

}  // namespace cutpoint
