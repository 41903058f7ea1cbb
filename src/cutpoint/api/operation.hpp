#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace cutpoint {

using Key = std::uint32_t;
inline constexpr Key kMaxKey = 0x7FFFFFFF;

/// One whole-number argument of an operation. From these alone the drivers generate, mutate,
/// shrink and store operations.
struct Parameter {
  std::string name;
  std::int64_t min = 0;
  std::int64_t max = 0;
  std::vector<std::int64_t> tried;  ///< by exhaustive search; the first is the default
  std::vector<std::string> labels;  ///< if not empty, what files call the values 0, 1, ...
  bool is_key = false;

  std::int64_t default_value() const { return tried.empty() ? min : tried[0]; }

  /// Generated below the spec's `search.keys`.
  static Parameter key(std::string name = "key");
  /// Exhaustive search takes the values in `tried`, or all if that is empty. The other drivers
  /// favour those and also draw from the whole range.
  static Parameter number(std::string name, std::int64_t min, std::int64_t max,
                          std::vector<std::int64_t> tried = {});
  static Parameter choice(std::string name, std::vector<std::string> labels);
};

inline constexpr std::size_t kMaxParameters = 6;
using Arguments = std::array<std::int64_t, kMaxParameters>;

struct OperationType {
  std::string name;
  std::vector<Parameter> parameters{};
  unsigned weight = 1;  ///< how often the random drivers pick it
  bool syncs = false;   ///< once it returns, all earlier operations are durable
};

/// A row of a model's table of operations. Shrinking prefers earlier rows and lower arguments.
template <class Op>
struct Operation {
  OperationType type;
  Op (*make)(const Arguments& arguments);
};

/// An operation as plain data: its row in the model's table, and its arguments.
struct Call {
  std::uint32_t type = 0;
  Arguments arguments{};

  auto operator<=>(const Call&) const = default;
};

using Vocabulary = std::vector<OperationType>;

/// Such as "insert 3", or "put key=1 size=20".
std::string describe(const Vocabulary& vocabulary, const Call& call);

}  // namespace cutpoint
