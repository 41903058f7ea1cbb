#pragma once

#include "cutpoint/judge/spec.hpp"

namespace cutpoint {

/// Whether the file records a failure or places a fault, which no spec does.
bool is_reproducer(const Value& file);

/// Throws InputError.
Reproducer read_reproducer(const Value& file, std::string_view default_name);
Value write_reproducer(const Reproducer& reproducer);
/// A reproducer's file with the scenario and failure of `other`. The rest, such as a description,
/// stays as it is written.
Value with_case_of(const Value& file, const Reproducer& other);

/// As `read_reproducer`, from a path, which an error then names.
Reproducer load_reproducer(const std::string& path);

/// Writes it into `folder`, under a name made from its own name and contents. Returns the path.
std::string save_reproducer(const Reproducer& reproducer, const std::string& folder);

}  // namespace cutpoint
