#pragma once

#include <string>

namespace cutpoint {

/// A file's bytes as UTF-8 without a byte-order mark. UTF-16 and UTF-32 are known by their mark, or
/// by the zero bytes of an ASCII first character. Throws InputError, with the line, on anything
/// that is not valid text: a legacy code page is not guessed at.
std::string decode_text(std::string bytes);

}  // namespace cutpoint
