#include "cutpoint/formats/matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "cutpoint/api/errors.hpp"

namespace cutpoint {
namespace {

/// Each combination is a whole copy of the spec.
constexpr std::size_t kMaxValuesInAll = 1'000'000;
constexpr std::ptrdiff_t kMaxPathDepth = 32;

struct Axis {
  std::string path;
  const std::vector<Value>* values;
};

std::string full_path(const std::string& key) {
  const auto among =
      [head = key.substr(0, key.find('.'))](std::initializer_list<std::string_view> names) {
        return std::find(names.begin(), names.end(), head) != names.end();
      };
  if (among({"subject", "storage", "property", "faults", "search", "setup", "script", "expect",
             "signature"})) {
    return key;
  }
  if (among({"crashes", "reorder", "tear", "max_pending", "errors"})) {
    return "faults." + key;
  }
  return (among({"max_ops", "keys", "cases", "ops"}) ? "search." : "subject.") + key;
}

void collect_axes(const Value& matrix, const std::string& prefix, std::vector<Axis>& axes) {
  for (std::size_t i = 0; i < matrix.keys().size(); ++i) {
    const std::string key = prefix + matrix.keys()[i];
    const Value& values = matrix.items()[i];
    if (values.type() == Value::Type::object && !values.items().empty()) {
      collect_axes(values, key + ".", axes);
      continue;
    }
    if (values.type() != Value::Type::list || values.items().empty()) {
      throw InputError(fmt::format("matrix.{}: expected a list of one or more values to try", key));
    }
    const std::string path = full_path(key);
    if (std::count(path.begin(), path.end(), '.') > kMaxPathDepth) {
      throw InputError(
          fmt::format("matrix: a path has more than the limit of {} parts", kMaxPathDepth));
    }
    if (std::any_of(axes.begin(), axes.end(),
                    [&](const Axis& axis) { return axis.path == path; })) {
      throw InputError(fmt::format("matrix.{}: {} is given twice", key, path));
    }
    axes.push_back({path, &values.items()});
  }
}

void assign(Value& object, std::string_view path, const Value& value) {
  const std::size_t dot = path.find('.');
  const std::string_view head = path.substr(0, dot);
  if (dot == std::string_view::npos) {
    object.set(head, value);
    return;
  }
  const Value* old = object.find(head);
  if (old == nullptr) {
    object.set(head, Value::object());
  } else if (head == "storage" && old->type() == Value::Type::text) {
    object.set(head, Value::object().set("type", *old));
  } else if (old->type() != Value::Type::object) {
    throw InputError(fmt::format("matrix: \"{}\" is not an object, so it has no \"{}\"", head,
                                 path.substr(dot + 1)));
  }
  assign(*object.find(head), path.substr(dot + 1), value);
}

/// In values, a long string counting as several.
std::size_t size_of(const Value& value) {
  std::size_t size = 1 + value.text().size() / sizeof value;
  for (const std::string& key : value.keys()) {
    size += key.size() / sizeof value;
  }
  for (const Value& item : value.items()) {
    size += size_of(item);
  }
  return size;
}

Combination combine(const Value& base, const std::vector<Axis>& axes, std::size_t index,
                    std::size_t count) {
  Combination combination{{}, base};
  std::map<std::string_view, const Value*>
      chosen;  // sorted, so "subject" comes before "subject.order"
  for (const Axis& axis : axes) {
    count /= axis.values->size();
    const Value& value = (*axis.values)[index / count % axis.values->size()];
    chosen[axis.path] = &value;
    combination.choices.emplace_back(axis.path, value);
  }
  for (const auto& entry : chosen) {
    assign(combination.spec, entry.first, *entry.second);
  }
  return combination;
}

}  // namespace

std::string Combination::label() const {
  std::string text;
  for (const auto& choice : choices) {
    text += fmt::format("{}{}={}", text.empty() ? "" : " ",
                        choice.first.substr(choice.first.rfind('.') + 1), to_text(choice.second));
  }
  return text;
}

std::vector<Combination> expand_matrix(const Value& file) {
  const Value* matrix = file.find("matrix");
  if (matrix == nullptr) {
    std::vector<Combination> one;
    one.push_back({{}, file});  // a braced list would copy it twice
    return one;
  }
  if (matrix->type() != Value::Type::object) {
    throw InputError("matrix: expected an object whose values are lists");
  }
  std::vector<Axis> axes;
  collect_axes(*matrix, "", axes);
  Value base = Value::object();
  for (std::size_t i = 0; i < file.keys().size(); ++i) {
    if (file.keys()[i] != "matrix") {
      base.set(file.keys()[i], file.items()[i]);
    }
  }
  std::size_t count = 1;
  std::size_t size_of_each = size_of(base);
  for (const Axis& axis : axes) {
    count *= axis.values->size();
    size_of_each += size_of(Value::list_of(*axis.values)) / axis.values->size();
    if (count > kMaxCombinations || count * size_of_each > kMaxValuesInAll) {
      throw InputError(fmt::format("matrix: past the limit of {} combinations, or {} values in all",
                                   kMaxCombinations, kMaxValuesInAll));
    }
  }

  std::vector<Combination> combinations;
  for (std::size_t index = 0; index < count; ++index) {
    combinations.push_back(combine(base, axes, index, count));
  }
  return combinations;
}

}  // namespace cutpoint
