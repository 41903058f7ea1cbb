#pragma once

#include "cutpoint/judge/explorer.hpp"

namespace cutpoint {

/// Picks one call. Any numbers are valid, and lower ones give simpler calls.
struct CallDraw {
  std::uint32_t type = 0;
  std::array<std::uint32_t, kMaxParameters> arguments{};
};

/// A case as raw numbers, which is what RapidCheck and libFuzzer make. Every drawn case stands for
/// a valid script of a spec, with some placings of its faults.
struct CaseDraw {
  /// Skews how often each operation is picked, so that some scripts fill a structure and others
  /// drain it. 0 keeps the model's weights.
  std::uint32_t mix = 0;
  std::vector<CallDraw> calls{};
  std::vector<FaultDraw> faults{};
};

inline constexpr std::size_t kFaultDraws = 16;

/// The spec's setup, then its fixed script or the drawn case's calls.
Script script_of(const Spec& spec, const CaseDraw& drawn_case);

/// Runs the drawn case's script with each of its fault draws.
std::optional<Failure> explore(const Spec& spec, const CaseDraw& drawn_case, Explorer& explorer);

/// The row of the vocabulary that a draw picks under a mix.
std::uint32_t type_drawn(const Spec& spec, std::uint32_t mix, const CallDraw& draw);
/// The `CallDraw::type` that picks this row under the model's own weights.
std::uint32_t draw_of_type(const Spec& spec, std::uint32_t type);
/// Makes the draw pick the top of the range of each of its operation's numbers.
void make_largest(const Spec& spec, std::uint32_t mix, CallDraw& draw);

CallDraw draw_call(Random& random);
FaultDraw draw_fault(Random& random);
CaseDraw draw_case(std::size_t calls, std::size_t faults, Random& random);

}  // namespace cutpoint
