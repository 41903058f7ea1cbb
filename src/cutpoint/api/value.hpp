#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cutpoint {

/// A tree of plain data: how a subject's settings travel, without the core knowing a file format.
class Value {
 public:
  enum class Type : std::uint8_t { null, boolean, integer, real, text, list, object };

  Value();
  // NOLINTBEGIN(google-explicit-constructor): literals stand for themselves
  Value(bool flag);
  template <std::integral T>
  Value(T number) : Value(Type::integer, static_cast<std::int64_t>(number)) {}
  Value(double number);
  Value(std::string text);
  Value(std::string_view text);
  Value(const char* text);
  // NOLINTEND(google-explicit-constructor)

  // Out of line, because inlining a recursive type slows every build.
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  static Value list();
  template <class Range>
  static Value list_of(const Range& items) {
    Value result = list();
    for (const auto& item : items) {
      result.push(item);
    }
    return result;
  }
  static Value object();

  Type type() const { return type_; }
  bool boolean() const { return integer_ != 0; }
  std::int64_t integer() const { return integer_; }
  double real() const { return type_ == Type::real ? real_ : static_cast<double>(integer_); }
  const std::string& text() const { return text_; }

  /// A list's items, or an object's values in the order of `keys()`.
  const std::vector<Value>& items() const { return items_; }
  const std::vector<std::string>& keys() const { return keys_; }
  const Value* find(std::string_view key) const;
  Value* find(std::string_view key);

  Value& push(Value item);
  /// Adds or replaces a member, and returns the object.
  Value& set(std::string_view key, Value member);

  bool operator==(const Value& other) const;

 private:
  Value(Type type, std::int64_t integer);

  Type type_;
  std::int64_t integer_ = 0;
  double real_ = 0;
  std::string text_;
  std::vector<std::string> keys_;
  std::vector<Value> items_;
};

/// A short rendering for messages.
std::string to_text(const Value& value);

}  // namespace cutpoint
