#pragma once

#include "cutpoint/judge/case.hpp"

namespace cutpoint {

struct OrderStep {
  std::optional<std::int64_t> write;  ///< its number in the original order; nothing for a sync
  std::string text;
};

struct OrderResult {
  enum class Outcome : std::uint8_t { found, none_exists, out_of_budget };

  Outcome outcome = Outcome::none_exists;
  std::vector<OrderStep> steps{};
  std::uint64_t states = 0;
  /// Some writes between two syncs had too many subsets to try them all.
  bool sampled = false;
  /// Every sync was shown to be needed before the budget ran out.
  bool syncs_minimal = true;
};

inline constexpr std::uint64_t kDefaultOrderBudget = 1'000'000;

/// Takes the writes of the operation that the case's first crash cuts, and searches for an order in
/// which the subject's own recovery succeeds at every cut, and for the syncs that keep it safe when
/// writes are reordered. Writes to the same bytes keep their order. `budget` counts states.
/// Throws InputError if the case has no crash, or fails without it.
OrderResult find_order(const Case& the_case, std::uint64_t budget = kDefaultOrderBudget);

}  // namespace cutpoint
