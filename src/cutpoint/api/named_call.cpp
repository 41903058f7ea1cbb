#include "cutpoint/api/named_call.hpp"

#include <fmt/core.h>

#include "cutpoint/base/input_error.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::detail {

Arguments checked_arguments(const NamedCall& call, const OperationType& type) {
  if (call.arguments.size() > type.parameters.size()) {
    reject_generated(call, "it takes " + counted(type.parameters.size(), "argument"));
  }
  Arguments arguments{};
  for (std::size_t i = 0; i < type.parameters.size(); ++i) {
    const Parameter& parameter = type.parameters[i];
    arguments.at(i) = i < call.arguments.size() ? call.arguments[i] : parameter.default_value();
    if (arguments[i] < parameter.min || arguments[i] > parameter.max) {
      reject_generated(call, fmt::format("{} must be from {} to {}", parameter.name, parameter.min,
                                         parameter.max));
    }
  }
  return arguments;
}

void reject_generated(const NamedCall& call, const std::string& cause) {
  throw InputError(fmt::format("subject: `generate_operation` gave {} {}: {}", show(call.name),
                               show(call.arguments), cause));
}

}  // namespace cutpoint::detail
