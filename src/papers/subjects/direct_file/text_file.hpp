#pragma once

#include "papers/subjects/direct_file/direct_file.hpp"

namespace cutpoint::direct_file {

/// Reads "name#country#altitude", ignoring the space round each field. Throws InputError.
Mountain parse_record(std::string_view line);

/// Stores a record for each line that is not blank, and returns how many. If any line cannot be
/// stored then none is, and an InputError names `source`, the line and the cause.
std::size_t load(DirectFile& file, std::string_view text, std::string_view source);

}  // namespace cutpoint::direct_file
