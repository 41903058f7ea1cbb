#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace cutpoint {

/// How many values an enum has. They count from 0, and its `name_of` is a switch without a default
/// that gives "" past the last, so that a value without a name does not compile.
template <class Enum>
constexpr std::size_t count_of() {
  std::size_t count = 0;
  while (!name_of(static_cast<Enum>(count)).empty()) {
    ++count;
  }
  return count;
}

template <class Enum>
constexpr auto values_of() {
  std::array<Enum, count_of<Enum>()> values{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = static_cast<Enum>(i);
  }
  return values;
}

/// By value.
template <class Enum>
constexpr auto names_of() {
  std::array<std::string_view, count_of<Enum>()> names{};
  for (std::size_t i = 0; i < names.size(); ++i) {
    names[i] = name_of(static_cast<Enum>(i));
  }
  return names;
}

}  // namespace cutpoint
