#include "cutpoint/search/case_draw.hpp"

namespace cutpoint {
namespace {

constexpr int kRedraws = 32;

/// Running totals of the operations' weights.
std::vector<std::uint64_t> weigh(const Vocabulary& vocabulary, const Search& search,
                                 std::uint32_t mix) {
  Random random(mix);
  std::vector<std::uint64_t> totals;
  std::uint64_t total = 0;
  for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
    const std::uint64_t skew = mix == 0 ? 1 : std::uint64_t{1} << (2 * random.below(3));
    total += search.generates(type) ? vocabulary[type].weight * skew : 0;
    totals.push_back(total);
  }
  return totals;
}

std::int64_t value_of(const Parameter& parameter, const Search& search, std::uint32_t draw) {
  if (parameter.is_key) {
    return draw % search.keys;
  }
  if (draw % 2 == 0) {
    return parameter.tried[draw / 2 % parameter.tried.size()];
  }
  const auto min = static_cast<std::uint64_t>(parameter.min);
  const std::uint64_t width = static_cast<std::uint64_t>(parameter.max) - min;
  return static_cast<std::int64_t>(min + (draw / 2 <= width ? draw / 2 : draw / 2 % (width + 1)));
}

std::uint32_t type_of(const std::vector<std::uint64_t>& weights, const CallDraw& draw) {
  const auto type = std::upper_bound(weights.begin(), weights.end(), draw.type % weights.back());
  return static_cast<std::uint32_t>(type - weights.begin());
}

Call call_of(const Spec& spec, const std::vector<std::uint64_t>& weights, const CallDraw& draw) {
  Call call{type_of(weights, draw)};
  const std::vector<Parameter>& parameters = spec.rig.target->vocabulary()[call.type].parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    call.arguments[i] = value_of(parameters[i], spec.search, draw.arguments[i]);
  }
  return call;
}

}  // namespace

Script script_of(const Spec& spec, const CaseDraw& drawn_case) {
  Script script = spec.fixed_calls();
  if (spec.script) {
    return script;
  }
  const SubjectFactory& target = *spec.rig.target;
  const std::vector<std::uint64_t> weights =
      weigh(target.vocabulary(), spec.search, drawn_case.mix);
  const std::unique_ptr<ReferenceModel> model =
      target.narrows_scripts() || target.generates_calls() ? target.make_oracle() : nullptr;
  std::size_t modelled = 0;
  for (const CallDraw& draw : drawn_case.calls) {
    for (; model && modelled < script.size(); ++modelled) {
      model->resume_from(*model, model->allowed_count() - 1);
      model->begin(script[modelled]);
    }
    Random random(std::uint64_t{draw.type} << 32U | draw.arguments[0]);
    const auto pick = [&](const CallDraw& from) {
      return target.generates_calls() ? model->generate(random.next()).value()
                                      : call_of(spec, weights, from);
    };
    Call call = pick(draw);
    for (int tries = 0; model && tries < kRedraws &&
                        !(spec.search.generates(call.type) && model->worth_trying(call));
         ++tries) {
      call = pick(draw_call(random));
    }
    if (!spec.search.generates(call.type)) {
      continue;
    }
    script.push_back(call);
  }
  return script;
}

std::optional<Failure> explore(const Spec& spec, const CaseDraw& drawn_case, Explorer& explorer) {
  return explorer.sample(script_of(spec, drawn_case), static_cast<std::uint32_t>(spec.setup.size()),
                         drawn_case.faults);
}

std::uint32_t type_drawn(const Spec& spec, std::uint32_t mix, const CallDraw& draw) {
  return type_of(weigh(spec.rig.target->vocabulary(), spec.search, mix), draw);
}

std::uint32_t draw_of_type(const Spec& spec, std::uint32_t type) {
  const std::vector<std::uint64_t> weights = weigh(spec.rig.target->vocabulary(), spec.search, 0);
  return type == 0 ? 0 : static_cast<std::uint32_t>(weights[type - 1]);
}

void make_largest(const Spec& spec, std::uint32_t mix, CallDraw& draw) {
  const std::vector<Parameter>& parameters =
      spec.rig.target->vocabulary()[type_drawn(spec, mix, draw)].parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    if (!parameter.is_key && parameter.labels.empty()) {
      const std::uint64_t width =
          static_cast<std::uint64_t>(parameter.max) - static_cast<std::uint64_t>(parameter.min);
      draw.arguments[i] =
          2 * static_cast<std::uint32_t>(std::min<std::uint64_t>(width, kMaxKey)) + 1;
    }
  }
}

CallDraw draw_call(Random& random) {
  CallDraw draw{static_cast<std::uint32_t>(random.next())};
  for (std::uint32_t& argument : draw.arguments) {
    argument = static_cast<std::uint32_t>(random.next());
  }
  return draw;
}

FaultDraw draw_fault(Random& random) {
  return {static_cast<std::uint32_t>(random.next()), static_cast<std::uint32_t>(random.next())};
}

CaseDraw draw_case(std::size_t calls, std::size_t faults, Random& random) {
  CaseDraw drawn_case;
  while (drawn_case.calls.size() < calls) {
    drawn_case.calls.push_back(draw_call(random));
  }
  while (drawn_case.faults.size() < faults) {
    drawn_case.faults.push_back(draw_fault(random));
  }
  return drawn_case;
}

}  // namespace cutpoint
