#include "cutpoint/api/operation.hpp"

#include <algorithm>

#include "cutpoint/api/errors.hpp"

namespace cutpoint {

Parameter Parameter::key(std::string name) { return {std::move(name), 0, kMaxKey, {}, {}, true}; }

Parameter Parameter::number(std::string name, std::int64_t min, std::int64_t max,
                            std::vector<std::int64_t> tried) {
  constexpr std::int64_t kWidestUnlisted = 4096;
  const auto outside = [&](std::int64_t value) { return value < min || value > max; };
  if (min > max || std::any_of(tried.begin(), tried.end(), outside)) {
    throw InputError("parameter \"" + name + "\": its values must lie between its min and max");
  }
  if (tried.empty()) {
    if (max > min + kWidestUnlisted) {
      throw InputError("parameter \"" + name + "\": list the values for exhaustive search to try");
    }
    for (std::int64_t value = min; value <= max; ++value) {
      tried.push_back(value);
    }
  }
  return {std::move(name), min, max, std::move(tried), {}, false};
}

Parameter Parameter::choice(std::string name, std::vector<std::string> labels) {
  Parameter parameter = number(std::move(name), 0, static_cast<std::int64_t>(labels.size()) - 1);
  parameter.labels = std::move(labels);
  return parameter;
}

std::string describe(const Vocabulary& vocabulary, const Call& call) {
  const OperationType& type = vocabulary.at(call.type);
  std::string text = type.name;
  for (std::size_t i = 0; i < type.parameters.size(); ++i) {
    const Parameter& parameter = type.parameters[i];
    text += type.parameters.size() > 1 ? " " + parameter.name + "=" : " ";
    text += parameter.labels.empty()
                ? std::to_string(call.arguments[i])
                : parameter.labels.at(static_cast<std::size_t>(call.arguments[i]));
  }
  return text;
}

}  // namespace cutpoint
