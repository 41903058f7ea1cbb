#pragma once

#include "cutpoint/api/operation.hpp"

namespace cutpoint {

/// An operation as a model's own generator gives it. The arguments are in the order of the
/// operation's parameters, and those left out take their defaults.
struct NamedCall {
  std::string name{};
  std::vector<std::int64_t> arguments{};
};

namespace detail {

/// Throws InputError unless the call is of this type, with arguments in range.
Arguments checked_arguments(const NamedCall& call, const OperationType& type);
[[noreturn]] void reject_generated(const NamedCall& call, const std::string& cause);

}  // namespace detail

}  // namespace cutpoint
