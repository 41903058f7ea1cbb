#include "cutpoint/campaign/inputs.hpp"

namespace cutpoint::campaign {
namespace {

constexpr std::size_t kNumberSize = sizeof(std::uint32_t);
constexpr std::size_t kLongestRun = 16;

std::uint32_t take_number(ByteView& rest) {
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < kNumberSize && !rest.empty(); ++i, rest = rest.subspan(1)) {
    number |= std::uint32_t{rest[0]} << (8 * i);
  }
  return number;
}

void put_number(Bytes& out, std::uint32_t number) {
  for (std::size_t i = 0; i < kNumberSize; ++i) {
    out.push_back(static_cast<std::uint8_t>(number >> (8 * i)));
  }
}

std::uint32_t any_number(Random& random) { return static_cast<std::uint32_t>(random.next()); }

std::uint32_t nearby(std::uint32_t number, Random& random) {
  const auto step = static_cast<std::uint32_t>(1 + random.below(2));
  return random.chance(0.5) ? number + step : number - step;
}

using Calls = std::vector<CallDraw>;

/// Some neighbouring calls, more often few than many. `calls` is not empty.
std::span<const CallDraw> pick_run(const Calls& calls, Random& random) {
  const auto rest = std::span(calls).subspan(random.below(calls.size()));
  const std::size_t longest = random.chance(0.5) ? 1 : std::min(rest.size(), kLongestRun);
  return rest.first(1 + random.below(longest));
}

void insert_somewhere(Calls& calls, const Calls& run, Random& random) {
  const std::size_t place = random.chance(0.3) ? calls.size() : random.below(calls.size() + 1);
  calls.insert(calls.begin() + static_cast<std::ptrdiff_t>(place), run.begin(), run.end());
}

void add_call(CaseDraw& drawn_case, Random& random) {
  insert_somewhere(drawn_case.calls, {draw_call(random)}, random);
}

/// One operation on rising, falling or equal keys: what fills a node, or drains one.
void add_series(CaseDraw& drawn_case, Random& random) {
  Calls series(2 + random.below(kLongestRun - 1), draw_call(random));
  const auto stride = static_cast<std::uint32_t>(random.below(3)) - 1;
  for (std::size_t i = 1; i < series.size(); ++i) {
    series[i].arguments[0] = series[i - 1].arguments[0] + stride;
  }
  insert_somewhere(drawn_case.calls, series, random);
}

/// Other operations on the keys of some that are there, such as deleting what was inserted.
void echo_calls(CaseDraw& drawn_case, Random& random) {
  const auto run = pick_run(drawn_case.calls, random);
  Calls echo(run.begin(), run.end());
  const std::uint32_t type = any_number(random);
  for (CallDraw& call : echo) {
    call.type = type;
  }
  insert_somewhere(drawn_case.calls, echo, random);
}

void repeat_calls(CaseDraw& drawn_case, Random& random) {
  const auto run = pick_run(drawn_case.calls, random);
  insert_somewhere(drawn_case.calls, Calls(run.begin(), run.end()), random);
}

void remove_calls(CaseDraw& drawn_case, Random& random) {
  const auto run = pick_run(drawn_case.calls, random);
  const auto first = drawn_case.calls.begin() + (run.data() - drawn_case.calls.data());
  drawn_case.calls.erase(first, first + std::ssize(run));
}

void swap_calls(CaseDraw& drawn_case, Random& random) {
  CallDraw& first = drawn_case.calls[random.below(drawn_case.calls.size())];
  std::swap(first, drawn_case.calls[random.below(drawn_case.calls.size())]);
}

void change_call(CaseDraw& drawn_case, Random& random) {
  CallDraw& call = drawn_case.calls[random.below(drawn_case.calls.size())];
  if (random.chance(0.3)) {
    call.type = any_number(random);
    return;
  }
  // Most operations use only their first arguments.
  std::uint32_t& argument = call.arguments[random.below(1 + random.below(kMaxParameters))];
  argument = random.chance(0.5) ? nearby(argument, random) : any_number(random);
}

void change_fault(CaseDraw& drawn_case, Random& random) {
  FaultDraw& fault = drawn_case.faults[random.below(drawn_case.faults.size())];
  if (random.chance(0.5)) {
    fault.place = nearby(fault.place, random);
  } else {
    fault.pattern = any_number(random);
  }
}

/// Strikes neighbouring places, or one place in many patterns.
void sweep_faults(CaseDraw& drawn_case, Random& random) {
  std::uint32_t place = drawn_case.faults[random.below(drawn_case.faults.size())].place;
  const auto stride = static_cast<std::uint32_t>(random.below(2));
  drawn_case.faults.resize(kFaultDraws);
  for (FaultDraw& fault : drawn_case.faults) {
    fault = {place += stride, any_number(random)};
  }
}

void redraw_faults(CaseDraw& drawn_case, Random& random) {
  drawn_case.faults.resize(1 + random.below(kFaultDraws));
  for (FaultDraw& fault : drawn_case.faults) {
    fault = draw_fault(random);
  }
}

void change_mix(CaseDraw& drawn_case, Random& random) {
  drawn_case.mix = random.chance(0.25) ? 0 : any_number(random);
}

/// Takes calls from anywhere, or additions to a full script would always be the ones to go.
CaseDraw within(CaseDraw drawn_case, std::size_t max_calls, Random& random) {
  if (drawn_case.calls.size() > max_calls) {
    const auto first =
        drawn_case.calls.begin() + static_cast<std::ptrdiff_t>(random.below(max_calls + 1));
    drawn_case.calls.erase(
        first, first + static_cast<std::ptrdiff_t>(drawn_case.calls.size() - max_calls));
  }
  return drawn_case;
}

}  // namespace

CaseDraw decode(ByteView input, std::size_t max_calls) {
  CaseDraw drawn_case{take_number(input)};
  drawn_case.faults.resize(1 + take_number(input) % kFaultDraws);
  for (FaultDraw& fault : drawn_case.faults) {
    fault = {take_number(input), take_number(input)};
  }
  while (!input.empty() && drawn_case.calls.size() < max_calls) {
    CallDraw& call = drawn_case.calls.emplace_back(CallDraw{take_number(input)});
    for (std::uint32_t& argument : call.arguments) {
      argument = take_number(input);
    }
  }
  return drawn_case;
}

Bytes encode(const CaseDraw& drawn_case) {
  Bytes input;
  input.reserve(longest_input(drawn_case.calls.size()));
  put_number(input, drawn_case.mix);
  put_number(input, static_cast<std::uint32_t>(drawn_case.faults.size() - 1));
  for (const FaultDraw& fault : drawn_case.faults) {
    put_number(input, fault.place);
    put_number(input, fault.pattern);
  }
  for (const CallDraw& call : drawn_case.calls) {
    put_number(input, call.type);
    for (const std::uint32_t argument : call.arguments) {
      put_number(input, argument);
    }
  }
  return input;
}

std::size_t longest_input(std::size_t max_calls) {
  return kNumberSize * (2 + 2 * kFaultDraws + (1 + kMaxParameters) * max_calls);
}

CaseDraw fresh_sketch(std::size_t length, Random& random) {
  return draw_case(length, kFaultDraws, random);
}

CaseDraw sketch_of(const Spec& spec, std::span<const Call> calls, Random& random) {
  const Vocabulary& vocabulary = spec.rig.target->vocabulary();
  CaseDraw drawn_case = fresh_sketch(0, random);
  for (const Call& call : calls) {
    if (!spec.search.generates(call.type)) {
      continue;
    }
    CallDraw& draw = drawn_case.calls.emplace_back();
    for (std::uint32_t type = 0; type < call.type; ++type) {
      draw.type += spec.search.generates(type) ? vocabulary[type].weight : 0;
    }
    const std::vector<Parameter>& parameters = vocabulary[call.type].parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      // Odd draws count up from the least value; even ones pick among the favoured values.
      const auto value = static_cast<std::uint32_t>(call.arguments[i]);
      const auto above_least = value - static_cast<std::uint32_t>(parameters[i].min);
      draw.arguments[i] = parameters[i].is_key ? value : 2 * above_least + 1;
    }
  }
  return drawn_case;
}

CaseDraw mutate(CaseDraw drawn_case, std::size_t max_calls, Random& random) {
  using Edit = void (*)(CaseDraw&, Random&);
  static constexpr std::array<Edit, 3> kOfFaults{change_fault, sweep_faults, redraw_faults};
  static constexpr std::array<Edit, 9> kOfCalls{add_call,     add_series,   echo_calls,
                                                repeat_calls, remove_calls, swap_calls,
                                                change_call,  change_call,  change_mix};
  if (max_calls == 0 || random.chance(0.3)) {
    kOfFaults[random.below(kOfFaults.size())](drawn_case, random);
  } else if (drawn_case.calls.empty() || random.chance(0.1)) {
    // Coverage cannot see every state worth reaching, so some inputs owe nothing to the corpus.
    drawn_case = fresh_sketch(1 + random.below(max_calls), random);
    change_mix(drawn_case, random);
  } else {
    kOfCalls[random.below(kOfCalls.size())](drawn_case, random);
  }
  return within(std::move(drawn_case), max_calls, random);
}

CaseDraw cross(CaseDraw drawn_case, const CaseDraw& other, std::size_t max_calls, Random& random) {
  if (other.calls.empty() || random.chance(0.2)) {
    drawn_case.faults = other.faults;
  } else if (random.chance(0.5)) {
    const auto run = pick_run(other.calls, random);
    insert_somewhere(drawn_case.calls, Calls(run.begin(), run.end()), random);
  } else {
    drawn_case.calls.resize(random.below(drawn_case.calls.size() + 1));
    const auto tail = std::span(other.calls).subspan(random.below(other.calls.size()));
    drawn_case.calls.insert(drawn_case.calls.end(), tail.begin(), tail.end());
  }
  return within(std::move(drawn_case), max_calls, random);
}

}  // namespace cutpoint::campaign
