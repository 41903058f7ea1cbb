#include "cutpoint/formats/json.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cutpoint/formats/encoding.hpp"

namespace cutpoint {
namespace {

using Json = nlohmann::json;

/// The parser keeps all that it has read since a string or number began, and an error copies that
/// many times over.
constexpr std::ptrdiff_t kLongestStretch = 1 << 20;

/// How far the parser has read.
struct Reading {
  std::string_view text;
  const char* at = text.data();
  const char* stretch_start = at;

  std::ptrdiff_t line() const { return std::count(text.data(), at, '\n') + 1; }
};

class Cursor {
 public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  Cursor(const char* at, Reading& reading) : at_(at), reading_(&reading) {}

  reference operator*() const { return *at_; }
  bool operator==(const Cursor& other) const { return at_ == other.at_; }
  Cursor& operator++() {
    reading_->at = ++at_;
    if (at_ - reading_->stretch_start > kLongestStretch) {
      throw InputError(
          fmt::format("line {}: a string, or the gap between two strings or numbers, is past the "
                      "limit of 1 MiB",
                      reading_->line()));
    }
    return *this;
  }

 private:
  const char* at_;
  Reading* reading_;
};

/// A first pass keeps nothing, so that a file past the limits takes no memory to refuse.
enum class Pass : std::uint8_t { measure, build };

/// Builds a Value from the parser's events, which is where limits and duplicate keys can be seen.
class Builder {
 public:
  Builder(std::string_view text, const JsonLimits& limits, Pass pass)
      : text_(text), reading_{text}, limits_(limits), pass_(pass) {}

  Value read() {
    Json::sax_parse(Cursor(text_.data(), reading_), Cursor(text_.data() + text_.size(), reading_),
                    this, Json::input_format_t::json, true, true);
    return std::move(root_);
  }

  bool null() { return add({}); }
  bool boolean(bool flag) { return add(flag); }
  bool number_integer(std::int64_t number) { return add(number); }
  bool number_unsigned(std::uint64_t number) {
    return number <= INT64_MAX ? add(number) : add(static_cast<double>(number));
  }
  bool number_float(double number, const std::string& /*text*/) {
    const bool whole = number == std::floor(number) && std::abs(number) <= 0x1p53;
    return whole ? add(static_cast<std::int64_t>(number)) : add(number);
  }
  bool string(std::string& text) { return add(std::move(text)); }
  static bool binary(Json::binary_t& /*bytes*/) { return false; }
  bool start_array(std::size_t /*size*/) { return open(Value::list()); }
  bool start_object(std::size_t /*size*/) { return open(Value::object()); }
  bool end_array() { return close(); }
  bool end_object() { return close(); }

  bool key(std::string& name) {
    Open& object = open_.back();
    object.key = std::move(name);
    reading_.stretch_start = reading_.at;
    if (object.value.find(object.key) != nullptr) {
      reject(fmt::format("duplicate key: it is given again on line {}", reading_.line()));
    }
    if (object.value.keys().size() >= limits_.keys_in_object) {
      reject(fmt::format("an object has more than the limit of {} keys", limits_.keys_in_object));
    }
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) {
    const std::string_view read = text_.substr(0, position > 0 ? position - 1 : 0);
    std::string cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause =
        cause.substr(dash != std::string::npos ? dash + 3 : cause.find("] ") + 2, kLongestCause);
    std::size_t at = read.size();
    if (const std::size_t comma = trailing_comma(at); comma != std::string_view::npos) {
      cause = fmt::format("trailing comma before '{}'; remove it", text_[at]);
      at = comma;
    } else if (text_.find_first_not_of(" \t\r\n") == std::string_view::npos) {
      cause = "the file is empty";
    }
    const std::string_view before = text_.substr(0, at);
    throw InputError(fmt::format("line {}, column {}: {}",
                                 std::count(before.begin(), before.end(), '\n') + 1,
                                 at - (before.rfind('\n') + 1) + 1, cause));
  }

 private:
  struct Open {
    Value value;
    std::string key;
  };
  static constexpr std::size_t kLongestCause = 160;

  std::size_t trailing_comma(std::size_t at) const {
    if (at == 0 || at >= text_.size() || (text_[at] != '}' && text_[at] != ']')) {
      return std::string_view::npos;
    }
    // No string lies between the last one and here, so a slash starts a comment.
    std::size_t comma = std::string_view::npos;
    auto next = static_cast<std::size_t>(reading_.stretch_start - text_.data());
    for (next -= next > 0 && text_[next - 1] == ',' ? 1U : 0U; next < at;
         ++next) {  // a number reads one too far
      if (text_.substr(next, 2) == "//") {
        next = std::min(text_.find_first_of("\r\n", next), at);
      } else if (text_.substr(next, 2) == "/*") {
        next = std::min(text_.find("*/", next + 2), at) + 1;
      } else if (std::isspace(static_cast<unsigned char>(text_[next])) == 0) {
        comma = text_[next] == ',' ? next : std::string_view::npos;
      }
    }
    return comma;
  }

  bool open(Value container) {
    if (open_.size() >= limits_.depth) {
      throw InputError(fmt::format("nested deeper than the limit of {} levels", limits_.depth));
    }
    open_.push_back({std::move(container), {}});
    return true;
  }

  bool close() {
    Value finished = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(finished));
  }

  bool add(Value value) {
    if (++count_ > limits_.values) {
      throw InputError(fmt::format("more than the limit of {} values", limits_.values));
    }
    if (value.type() >= Value::Type::integer && value.type() <= Value::Type::text) {
      reading_.stretch_start = reading_.at;
    }
    if (pass_ == Pass::measure) {
      return true;
    }
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (Open& parent = open_.back(); parent.value.type() == Value::Type::list) {
      parent.value.push(std::move(value));
    } else {
      parent.value.set(parent.key, std::move(value));
    }
    return true;
  }

  [[noreturn]] void reject(std::string_view cause) const {
    std::string place;
    for (const Open& level : open_) {
      place += level.value.type() == Value::Type::list
                   ? fmt::format("[{}]", level.value.items().size())
                   : (place.empty() ? "" : ".") + level.key.substr(0, kLongestCause);
    }
    throw InputError(fmt::format("{}: {}", place, cause));
  }

  std::string_view text_;
  Reading reading_;
  JsonLimits limits_;
  Pass pass_;
  std::vector<Open> open_;
  std::size_t count_ = 0;
  Value root_;
};

constexpr std::size_t kLineWidth = 96;

std::string in_quotes(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

bool is_container(const Value& value) {
  return value.type() == Value::Type::list || value.type() == Value::Type::object;
}

void write(const Value& value, std::size_t indent, bool one_line, std::string& out) {
  if (!is_container(value)) {
    const bool infinite = value.type() == Value::Type::real && !std::isfinite(value.real());
    out += value.type() == Value::Type::text ? in_quotes(value.text())
           : infinite                        ? "null"
                                             : to_text(value);
    return;
  }
  const std::size_t start = out.size();
  const bool is_object = value.type() == Value::Type::object;
  const std::vector<Value>& items = value.items();
  const bool numbers = !is_object && std::all_of(items.begin(), items.end(), [](const Value& item) {
    return item.type() == Value::Type::integer;
  });
  if (!one_line && (indent > 0 || items.empty())) {
    write(value, indent, true, out);
    if (numbers || out.size() - start + indent <= kLineWidth) {
      return;
    }
    out.resize(start);
  }
  out += is_object ? '{' : '[';
  for (std::size_t i = 0; i < items.size(); ++i) {
    out += i == 0 ? "" : one_line ? ", " : ",";
    out += one_line ? "" : "\n" + std::string(indent + 2, ' ');
    out += is_object ? in_quotes(value.keys()[i]) + ": " : "";
    write(items[i], indent + 2, one_line, out);
  }
  out += one_line ? "" : "\n" + std::string(indent, ' ');
  out += is_object ? '}' : ']';
}

}  // namespace

Value parse_json(std::string bytes, const JsonLimits& limits) {
  const std::string text = decode_text(std::move(bytes));
  Builder(text, limits, Pass::measure).read();
  return Builder(text, limits, Pass::build).read();
}

std::string dump_json(const Value& value) {
  std::string out;
  write(value, 0, false, out);
  return out + "\n";
}

}  // namespace cutpoint
