#pragma once

#include <string>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/report/text_report.hpp"
#include "cutpoint/search/check.hpp"

/// The engine, for tests that write their specs in place.
namespace cutpoint::test {

inline Spec spec_from(const std::string& json) {
  return read_specs(parse_json(json), "test").at(0);
}

/// A crash-recovery spec of a list. `rest` is more keys, each after a comma.
inline std::string list_spec(const std::string& settings, const std::string& rest = "") {
  return R"({"subject": {"type": "list", )" + settings + R"(}, "property": "crash-recovery")" +
         rest + "}";
}

inline Reproducer reproducer_from(const std::string& json) {
  return read_reproducer(parse_json(json), "test");
}

inline Result check_json(const std::string& json, const CheckOptions& options = {}) {
  return check(spec_from(json), options);
}

/// For the message of a failed expectation.
inline std::string report(const Result& result) { return format_result(result, nullptr); }

/// The kind of the result's violation, or "" if it has none.
inline std::string kind_of(const Result& result) {
  return result.failure ? result.failure->violation.kind : "";
}

inline std::size_t count_of(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += part.size()) {
    ++count;
  }
  return count;
}

/// The message of the InputError that `action` throws, or "".
template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace cutpoint::test
