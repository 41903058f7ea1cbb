#pragma once

#include <span>

#include "cutpoint/api/operation.hpp"
#include "cutpoint/api/value.hpp"

namespace cutpoint::program {

/// Records the steps of a `program` subject once, with no fault, and gives a line for each call
/// that they made on the directory. Throws InputError.
std::string list_file_calls(const Value& subject, std::span<const Call> steps);

}  // namespace cutpoint::program
