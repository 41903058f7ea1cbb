#pragma once

#include "cutpoint/judge/spec.hpp"

namespace cutpoint {

/// One Spec for each combination of the file's matrix. Throws InputError.
std::vector<Spec> read_specs(const Value& file, std::string_view default_name);

/// As `read_specs`, from a path, which an error then names.
std::vector<Spec> load_specs(const std::string& path);

}  // namespace cutpoint
