#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

/// Searches spend most of their time in short loops over a node's pointers. These let the compiler
/// know the usual numbers of them.
namespace cutpoint::list {

template <std::size_t kValue>
using Known = std::integral_constant<std::size_t, kValue>;

/// Calls `work` with `count`: as a `Known` from `kTried` to 8, and otherwise as it is.
template <std::size_t kTried = 2, class Work>
auto with_known(std::size_t count, Work work) {
  if constexpr (kTried > 8) {
    return work(count);
  } else {
    return count == kTried ? work(Known<kTried>{}) : with_known<kTried + 1>(count, work);
  }
}

/// Calls `step` with each index below `count`.
template <class Step>
void repeat(std::size_t count, Step step) {
  for (std::size_t index = 0; index < count; ++index) {
    step(index);
  }
}

template <class Step, std::size_t... kIndexes>
[[gnu::always_inline]] inline void repeat(std::index_sequence<kIndexes...>,
                                          [[maybe_unused]] Step step) {
  (step(kIndexes), ...);
}

template <std::size_t kCount, class Step>
[[gnu::always_inline]] inline void repeat(Known<kCount>, Step step) {
  repeat(std::make_index_sequence<kCount>{}, step);
}

}  // namespace cutpoint::list
