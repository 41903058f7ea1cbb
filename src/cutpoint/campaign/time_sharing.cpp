#include "cutpoint/campaign/time_sharing.hpp"

#include <algorithm>
#include <tuple>

namespace cutpoint::campaign {

std::optional<TimeSharing::Turn> TimeSharing::choose(std::span<const Contender> contenders) {
  if (contenders.empty()) {
    return std::nullopt;
  }
  const auto least = [&](auto rank) {
    const auto best =
        std::min_element(contenders.begin(), contenders.end(),
                         [&](const Contender& a, const Contender& b) { return rank(a) < rank(b); });
    return static_cast<std::size_t>(best - contenders.begin());
  };
  const std::size_t usual = least([](const Contender& c) { return std::tuple(c.tasks, c.charge); });
  const std::size_t extra =
      least([](const Contender& c) { return std::tuple(!c.unfinished, c.tasks, c.seconds); });
  if (!contenders[extra].unfinished) {
    lead_ = 0;
    return Turn{usual};
  }
  const bool is_first_turn = contenders[usual].seconds == 0;
  return is_first_turn || lead_ > 0 ? Turn{usual} : Turn{extra, true};
}

}  // namespace cutpoint::campaign
