#pragma once

#include <functional>
#include <initializer_list>
#include <span>

#include "cutpoint/api/value.hpp"

namespace cutpoint {

struct Range {
  std::int64_t min = 0;
  std::int64_t max = 0;
};

/// One setting, as `cutpoint list` shows it.
struct SettingInfo {
  std::string key;
  std::string values;
  Value fallback;
  std::string help;
};

/// Reads typed values from an object. Every mistake is an InputError that names its place, and
/// `finish` rejects the keys that nobody asked for. Asking for a setting also documents it, so a
/// subject asks for all of its settings every time, and each has a default.
class Settings {
 public:
  using Reader = std::function<void(Settings&)>;

  /// `place` is the object's path in its file, such as "subject". `object` must outlive this.
  Settings(const Value& object, std::string place, std::vector<SettingInfo>* listing = nullptr);

  template <std::integral T>
  T integer(std::string_view key, T fallback, Range range, std::string_view help = {}) {
    return static_cast<T>(read_integer(key, static_cast<std::int64_t>(fallback), range, help));
  }
  std::vector<std::int64_t> integers(std::string_view key, std::vector<std::int64_t> fallback,
                                     Range range, std::string_view help = {});
  double real(std::string_view key, double fallback, Range range, std::string_view help = {});
  bool flag(std::string_view key, bool fallback, std::string_view help = {});
  std::string text(std::string_view key, std::string_view fallback, std::string_view help = {});
  std::vector<std::string> texts(std::string_view key, std::string_view help = {});

  /// The position among `names`, in any letter case, of a `text` that was read from `key`.
  std::size_t position(std::string_view key, const std::string& text,
                       std::span<const std::string_view> names) const;
  /// The position of the value among `names`, in any letter case.
  std::size_t index(std::string_view key, std::span<const std::string_view> names,
                    std::size_t fallback, std::string_view help = {});

  /// The first option is the default.
  template <class Enum>
  Enum choice(std::string_view key,
              std::initializer_list<std::pair<std::string_view, Enum>> options,
              std::string_view help = {}) {
    std::vector<std::string_view> names;
    for (const auto& option : options) {
      names.push_back(option.first);
    }
    return options.begin()[index(key, names, 0, help)].second;
  }

  /// Reads a nested object, or an empty one if the key is absent, and finishes it.
  void child(std::string_view key, const Reader& read, std::string_view help = {});
  /// Reads and finishes each object of a list.
  void children(std::string_view key, const Reader& read, std::string_view help = {});

  /// The value as it stands, or null.
  const Value* find(std::string_view key);
  const Value& require(std::string_view key);

  std::string place_of(std::string_view key) const;
  [[noreturn]] void reject(std::string_view key, std::string_view cause) const;
  void finish() const;

 private:
  std::int64_t read_integer(std::string_view key, std::int64_t fallback, Range range,
                            std::string_view help);
  std::int64_t as_integer(std::string_view key, const Value& value, Range range) const;
  const Value* find_as(std::string_view key, Value::Type type);
  void document(std::string_view key, std::string values, Value fallback, std::string_view help);

  const Value* object_;
  std::string place_;
  std::vector<SettingInfo>* listing_;
  std::vector<std::string> known_;
};

/// Advice for a name that is not among `names`: the nearest one, or else all of them.
std::string suggest(std::string_view name, std::span<const std::string_view> names);

}  // namespace cutpoint
