#include "cutpoint/api/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace cutpoint {

Value::Value() : Value(Type::null, 0) {}
Value::Value(bool flag) : Value(Type::boolean, flag ? 1 : 0) {}
Value::Value(double number) : type_(Type::real), real_(number) {}
Value::Value(std::string text) : type_(Type::text), text_(std::move(text)) {}
Value::Value(std::string_view text) : Value(std::string(text)) {}
Value::Value(const char* text) : Value(std::string(text)) {}
Value::Value(Type type, std::int64_t integer) : type_(type), integer_(integer) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

// Written out, because clang 14 crashes on the default for a type that holds itself.
bool Value::operator==(const Value& other) const {
  return type_ == other.type_ && integer_ == other.integer_ && real_ == other.real_ &&
         text_ == other.text_ && keys_ == other.keys_ && items_ == other.items_;
}

Value Value::list() { return {Type::list, 0}; }
Value Value::object() { return {Type::object, 0}; }

const Value* Value::find(std::string_view key) const {
  const auto place = std::find(keys_.begin(), keys_.end(), key);
  return place == keys_.end() ? nullptr : &items_[static_cast<std::size_t>(place - keys_.begin())];
}

Value* Value::find(std::string_view key) {
  return const_cast<Value*>(std::as_const(*this).find(key));
}

Value& Value::push(Value item) {
  items_.push_back(std::move(item));
  return *this;
}

Value& Value::set(std::string_view key, Value member) {
  if (Value* existing = find(key)) {
    *existing = std::move(member);
    return *this;
  }
  keys_.emplace_back(key);
  return push(std::move(member));
}

std::string to_text(const Value& value) {
  switch (value.type()) {
    case Value::Type::null:
      return "null";
    case Value::Type::boolean:
      return value.boolean() ? "true" : "false";
    case Value::Type::integer:
      return std::to_string(value.integer());
    case Value::Type::real:
      return fmt::format("{}", value.real());
    case Value::Type::text:
      return value.text();
    case Value::Type::list:
    case Value::Type::object:
      break;
  }
  const bool is_object = value.type() == Value::Type::object;
  std::string text;
  for (std::size_t i = 0; i < value.items().size(); ++i) {
    text += (i > 0 ? "," : "") + (is_object ? value.keys()[i] + ":" : "");
    text += to_text(value.items()[i]);
  }
  return is_object ? "{" + text + "}" : "[" + text + "]";
}

}  // namespace cutpoint
