#pragma once

#include <string>
#include <string_view>

namespace cutpoint {

/// Any bytes as text for HTML or XML, in an element or in a quoted attribute. Control characters,
/// and bytes that are not UTF-8, are spelt out as in \x1b.
std::string escape(std::string_view text);

/// As `escape`, but line breaks stay.
std::string escape_lines(std::string_view text);

}  // namespace cutpoint
