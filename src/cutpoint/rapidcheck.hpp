#pragma once

/// For a model that makes its own random operations:
///
///     static rc::Gen<cutpoint::NamedCall> generate_operation(const State& state);
///
/// Random search and fuzzing then draw each operation from it. Cutpoint's own shrinker minimizes a
/// failure, so the generator's shrinks are not used.

#include <rapidcheck.h>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint {

/// A generator of the operation `name`, with a generator for each of its first arguments.
template <class... Numbers>
rc::Gen<NamedCall> call_with(std::string name, rc::Gen<Numbers>... arguments) {
  return rc::gen::apply(
      [name = std::move(name)](Numbers... drawn) {
        return NamedCall{name, {static_cast<std::int64_t>(drawn)...}};
      },
      std::move(arguments)...);
}

inline rc::Gen<NamedCall> call_with(std::string name) {
  return rc::gen::just(NamedCall{std::move(name)});
}

/// At RapidCheck's full size, so that a range is drawn from whole.
inline NamedCall draw_named_call(const rc::Gen<NamedCall>& generator, std::uint64_t seed) {
  return generator(rc::Random(seed), rc::kNominalSize).value();
}

}  // namespace cutpoint
