#include "cutpoint/search/script_style.hpp"

namespace cutpoint {
namespace {

constexpr double kChanceOfEachStyle = 0.15;

/// A call of an operation that is left out becomes a call of one that is not.
void leave_operations_out(const Spec& spec, CaseDraw& drawn_case, Random& random) {
  std::vector<bool> left_out(spec.rig.target->vocabulary().size());
  std::generate(left_out.begin(), left_out.end(), [&] { return random.chance(0.5); });
  std::vector<std::uint32_t> kept{drawn_case.calls.front().type};
  left_out[type_drawn(spec, drawn_case.mix, drawn_case.calls.front())] = false;
  for (CallDraw& call : drawn_case.calls) {
    if (left_out[type_drawn(spec, drawn_case.mix, call)]) {
      call.type = kept[random.below(kept.size())];
    } else {
      kept.push_back(call.type);
    }
  }
}

/// Has the keys, or else the other arguments, take only `count` draws.
void narrow_arguments(const Spec& spec, CaseDraw& drawn_case, bool keys, std::size_t count,
                      Random& random) {
  const std::vector<CallDraw> palette = draw_case(count, 0, random).calls;
  for (CallDraw& call : drawn_case.calls) {
    const std::vector<Parameter>& parameters =
        spec.rig.target->vocabulary()[type_drawn(spec, drawn_case.mix, call)].parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (parameters[i].is_key == keys) {
        call.arguments[i] = palette[call.arguments[i] % count].arguments[keys ? 0 : i];
      }
    }
  }
}

}  // namespace

CaseDraw with_style(const Spec& spec, CaseDraw drawn_case, std::uint64_t seed) {
  if (drawn_case.calls.empty()) {
    return drawn_case;
  }
  Random random(seed);
  if (random.chance(kChanceOfEachStyle)) {
    leave_operations_out(spec, drawn_case, random);
  }
  if (random.chance(kChanceOfEachStyle)) {
    const std::size_t count = 1 + random.below(4);
    narrow_arguments(spec, drawn_case, true, count, random);
  }
  if (random.chance(kChanceOfEachStyle)) {
    const std::size_t count = 1 + random.below(2);
    narrow_arguments(spec, drawn_case, false, count, random);
  }
  if (random.chance(kChanceOfEachStyle)) {
    for (CallDraw& call : drawn_case.calls) {
      make_largest(spec, drawn_case.mix, call);
    }
  }
  return drawn_case;
}

}  // namespace cutpoint
