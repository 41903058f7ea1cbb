#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "cutpoint/base/input_error.hpp"

namespace cutpoint {

/// Thrown by a subject's `apply` to decline an operation, as when the device is full. Its contents
/// must then be unchanged, and its `may_refuse` must agree.
class Refused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown by a subject that meets damage which it cannot repair or work around.
class Unrecoverable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown by a model's `after_recovery` to name a broken promise. `kind` goes into the signature.
class BrokenPromise : public std::runtime_error {
 public:
  BrokenPromise(std::string kind, const std::string& message)
      : std::runtime_error(message), kind_(std::move(kind)) {}
  const std::string& kind() const { return kind_; }

 private:
  std::string kind_;
};

}  // namespace cutpoint
