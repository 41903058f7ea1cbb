#pragma once

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/value.hpp"
#include "cutpoint/base/files.hpp"

namespace cutpoint {

struct JsonLimits {
  std::uint64_t file_size = kMaxFileSize;
  std::size_t values = 1'000'000;
  std::size_t depth = 64;
  std::size_t keys_in_object = 1000;
};

/// JSON as people save it: any Unicode encoding, comments, and 4.0 for 4. Anything else that is
/// wrong is an InputError with the line or the key.
Value parse_json(std::string bytes, const JsonLimits& limits = {});

/// Indented, with short lists and objects on one line, and a final newline.
std::string dump_json(const Value& value);

/// Gives the file's value to `read`, and puts the path before any InputError.
template <class Read>
auto read_json_file(const std::string& path, Read read, const JsonLimits& limits = {}) {
  std::string bytes = read_file(path, limits.file_size);
  try {
    return read(parse_json(std::move(bytes), limits));
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

}  // namespace cutpoint
