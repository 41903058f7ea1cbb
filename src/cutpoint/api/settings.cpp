#include "cutpoint/api/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <utility>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/spellings.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kLongestQuote = 60;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a.substr(0, kLongestQuote)) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (same_letter(letter, b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

bool is_near(std::string_view typed, std::string_view name) {
  return edit_distance(typed, name) <= std::max<std::size_t>(2, name.size() / 3);
}

std::string join(std::span<const std::string_view> names, std::string_view separator) {
  std::string text;
  for (const std::string_view name : names) {
    text.append(text.empty() ? "" : separator).append(name);
  }
  return text;
}

std::string quote(const Value& value) {
  std::string text = to_text(value);
  if (text.size() > kLongestQuote) {
    text = text.substr(0, kLongestQuote) + "...";
  }
  return value.type() == Value::Type::text ? '"' + text + '"' : text;
}

std::string_view describe_type(Value::Type type) {
  switch (type) {
    case Value::Type::null:
      return "null";
    case Value::Type::boolean:
      return "true or false";
    case Value::Type::integer:
      return "a whole number";
    case Value::Type::real:
      return "a number";
    case Value::Type::text:
      return "a string";
    case Value::Type::list:
      return "a list";
    case Value::Type::object:
      return "an object";
  }
  return {};
}

std::string mismatch(Value::Type wanted, const Value& found) {
  return fmt::format("expected {}, found {}", describe_type(wanted), quote(found));
}

std::string item_key(std::string_view key, std::size_t index) {
  return fmt::format("{}[{}]", key, index);
}

}  // namespace

Settings::Settings(const Value& object, std::string place, std::vector<SettingInfo>* listing)
    : object_(&object), place_(std::move(place)), listing_(listing) {
  if (object.type() != Value::Type::object) {
    throw InputError(fmt::format("{}: {}", place_.empty() ? "top level" : place_,
                                 mismatch(Value::Type::object, object)));
  }
}

std::int64_t Settings::read_integer(std::string_view key, std::int64_t fallback, Range range,
                                    std::string_view help) {
  if (listing_ != nullptr) {
    document(key, fmt::format("{} to {}", range.min, range.max), fallback, help);
  }
  const Value* value = find(key);
  return value == nullptr ? fallback : as_integer(key, *value, range);
}

std::vector<std::int64_t> Settings::integers(std::string_view key,
                                             std::vector<std::int64_t> fallback, Range range,
                                             std::string_view help) {
  document(key, fmt::format("a list of {} to {}", range.min, range.max), Value::list_of(fallback),
           help);
  const Value* list = find_as(key, Value::Type::list);
  if (list == nullptr) {
    return fallback;
  }
  std::vector<std::int64_t> numbers;
  for (const Value& item : list->items()) {
    numbers.push_back(as_integer(item_key(key, numbers.size()), item, range));
  }
  return numbers;
}

double Settings::real(std::string_view key, double fallback, Range range, std::string_view help) {
  document(key, fmt::format("{} to {}", range.min, range.max), fallback, help);
  const Value* value = find(key);
  if (value == nullptr) {
    return fallback;
  }
  if (value->type() != Value::Type::real && value->type() != Value::Type::integer) {
    reject(key, mismatch(Value::Type::real, *value));
  }
  if (value->real() < static_cast<double>(range.min) ||
      value->real() > static_cast<double>(range.max)) {
    reject(key,
           fmt::format("{} is outside the limits, {} to {}", quote(*value), range.min, range.max));
  }
  return value->real();
}

bool Settings::flag(std::string_view key, bool fallback, std::string_view help) {
  document(key, "true | false", fallback, help);
  const Value* value = find_as(key, Value::Type::boolean);
  return value == nullptr ? fallback : value->boolean();
}

std::string Settings::text(std::string_view key, std::string_view fallback, std::string_view help) {
  document(key, "a string", fallback, help);
  const Value* value = find_as(key, Value::Type::text);
  return value == nullptr ? std::string(fallback) : value->text();
}

std::vector<std::string> Settings::texts(std::string_view key, std::string_view help) {
  document(key, "a list of strings", Value::list(), help);
  std::vector<std::string> found;
  if (const Value* list = find_as(key, Value::Type::list)) {
    for (const Value& item : list->items()) {
      if (item.type() != Value::Type::text) {
        reject(item_key(key, found.size()), mismatch(Value::Type::text, item));
      }
      found.push_back(item.text());
    }
  }
  return found;
}

std::size_t Settings::index(std::string_view key, std::span<const std::string_view> names,
                            std::size_t fallback, std::string_view help) {
  if (listing_ != nullptr) {
    document(key, join(names, " | "), names[fallback], help);
  }
  const Value* value = find_as(key, Value::Type::text);
  if (value == nullptr) {
    return fallback;
  }
  const std::size_t found = position(key, value->text(), names);
  if (names[found] != value->text()) {
    Spellings::note(place_of(key), names[found]);
  }
  return found;
}

std::size_t Settings::position(std::string_view key, const std::string& text,
                               std::span<const std::string_view> names) const {
  // First as typed, since two names may differ in case alone.
  if (const auto exact = std::find(names.begin(), names.end(), text); exact != names.end()) {
    return static_cast<std::size_t>(exact - names.begin());
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::equal(text.begin(), text.end(), names[i].begin(), names[i].end(), same_letter)) {
      return i;
    }
  }
  reject(key, fmt::format("unknown value {}; {}", quote(text), suggest(text, names)));
}

void Settings::child(std::string_view key, const Reader& read, std::string_view help) {
  document(key, "an object", Value(), help);
  const Value empty = Value::object();
  const Value* value = find(key);
  Settings nested(value == nullptr ? empty : *value, place_of(key));
  read(nested);
  nested.finish();
}

void Settings::children(std::string_view key, const Reader& read, std::string_view help) {
  document(key, "a list of objects", Value(), help);
  const Value* list = find_as(key, Value::Type::list);
  for (std::size_t i = 0; list != nullptr && i < list->items().size(); ++i) {
    Settings nested(list->items()[i], place_of(item_key(key, i)));
    read(nested);
    nested.finish();
  }
}

const Value* Settings::find(std::string_view key) {
  if (std::find(known_.begin(), known_.end(), key) == known_.end()) {
    known_.emplace_back(key);
  }
  return object_->find(key);
}

const Value& Settings::require(std::string_view key) {
  if (const Value* value = find(key)) {
    return *value;
  }
  for (const std::string& present : object_->keys()) {
    if (is_near(present, key) && std::find(known_.begin(), known_.end(), present) == known_.end()) {
      reject(present, fmt::format("unknown key; did you mean \"{}\"?", key));
    }
  }
  reject(key, "this key is required");
}

std::string Settings::place_of(std::string_view key) const {
  return place_ + (place_.empty() || key.empty() ? "" : ".") + std::string(key);
}

void Settings::reject(std::string_view key, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", place_of(key.substr(0, kLongestQuote)), cause));
}

void Settings::finish() const {
  for (const std::string& key : object_->keys()) {
    if (std::find(known_.begin(), known_.end(), key) == known_.end()) {
      const std::vector<std::string_view> names(known_.begin(), known_.end());
      reject(key, "unknown key; " + suggest(key, names));
    }
  }
}

std::int64_t Settings::as_integer(std::string_view key, const Value& value, Range range) const {
  const bool is_real = value.type() == Value::Type::real;
  if (is_real ? value.real() != std::floor(value.real()) : value.type() != Value::Type::integer) {
    reject(key, mismatch(Value::Type::integer, value));
  }
  const bool fits = !is_real || std::abs(value.real()) < 0x1p63;
  const std::int64_t number =
      is_real && fits ? static_cast<std::int64_t>(value.real()) : value.integer();
  if (!fits || number < range.min || number > range.max) {
    reject(key,
           fmt::format("{} is outside the limits, {} to {}", quote(value), range.min, range.max));
  }
  return number;
}

const Value* Settings::find_as(std::string_view key, Value::Type type) {
  const Value* value = find(key);
  if (value != nullptr && value->type() != type) {
    reject(key, mismatch(type, *value));
  }
  return value;
}

void Settings::document(std::string_view key, std::string values, Value fallback,
                        std::string_view help) {
  if (listing_ != nullptr) {
    listing_->push_back(
        {std::string(key), std::move(values), std::move(fallback), std::string(help)});
  }
}

std::string suggest(std::string_view name, std::span<const std::string_view> names) {
  const auto nearest = std::min_element(names.begin(), names.end(), [&](auto a, auto b) {
    return edit_distance(name, a) < edit_distance(name, b);
  });
  if (nearest == names.end()) {
    return "there are none here";
  }
  return is_near(name, *nearest) ? fmt::format("did you mean \"{}\"?", *nearest)
                                 : "the known ones are " + join(names, ", ");
}

}  // namespace cutpoint
