#pragma once

#include <cstring>
#include <map>
#include <stdexcept>
#include <type_traits>

#include "cutpoint/base/bytes.hpp"

/// Lets a struct that is not trivially copyable cross between processes. It does not compile unless
/// it names every member.
#define CUTPOINT_WIRE_MEMBERS(Type, ...)                                            \
  template <class Wire>                                                             \
  void members(Wire& wire, Type& object) { /* NOLINT(bugprone-macro-parentheses) */ \
    auto& [__VA_ARGS__] = object;                                                   \
    wire(__VA_ARGS__);                                                              \
  }

/// Carries structs between a process and its forked child. This is no stored format: both ends are
/// the same program.
namespace cutpoint::wire {

class Writer {
 public:
  template <class... T>
  Writer& operator()(const T&... values) {
    (put(values), ...);
    return *this;
  }
  const Bytes& bytes() const { return bytes_; }

 private:
  void raw(const void* data, std::size_t size) {
    const auto* first = static_cast<const std::uint8_t*>(data);
    bytes_.insert(bytes_.end(), first, first + size);
  }

  template <class T>
  void put(const T& value) {
    if constexpr (requires { value.second; }) {
      (*this)(value.first, value.second);
    } else if constexpr (requires { value.has_value(); }) {
      put(value.has_value());
      if (value) {
        put(*value);
      }
    } else if constexpr (requires { value.size(); }) {
      put(value.size());
      for (const auto& item : value) {
        put(item);
      }
    } else if constexpr (std::is_trivially_copyable_v<T>) {
      raw(&value, sizeof value);
    } else {
      members(*this, const_cast<T&>(value));  // only read
    }
  }

  void put(ByteView bytes) {
    put(bytes.size());
    raw(bytes.data(), bytes.size());
  }

  Bytes bytes_;
};

class Reader {
 public:
  explicit Reader(ByteView bytes) : rest_(bytes) {}

  template <class... T>
  void operator()(T&... values) {
    (get(values), ...);
  }

  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }

 private:
  ByteView take(std::size_t size) {
    if (size > rest_.size()) {
      throw std::runtime_error("a child process sent a damaged message");
    }
    const ByteView taken = rest_.first(size);
    rest_ = rest_.subspan(size);
    return taken;
  }

  template <class T>
  void get(T& value) {
    if constexpr (requires { value.has_value(); }) {
      value.reset();
      if (next<bool>()) {
        get(value.emplace());
      }
    } else if constexpr (requires { value.resize(0); }) {
      value.resize(next<std::size_t>());
      for (auto& item : value) {
        get(item);
      }
    } else if constexpr (std::is_trivially_copyable_v<T>) {
      std::memcpy(&value, take(sizeof value).data(), sizeof value);
    } else {
      members(*this, value);
    }
  }

  void get(ByteView& bytes) { bytes = take(next<std::size_t>()); }

  template <class Key, class T>
  void get(std::map<Key, T>& map) {
    map.clear();
    for (auto left = next<std::size_t>(); left > 0; --left) {
      get(map[next<Key>()]);
    }
  }

  ByteView rest_;
};

}  // namespace cutpoint::wire
