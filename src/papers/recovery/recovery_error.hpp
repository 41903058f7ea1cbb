#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>

namespace cutpoint {

/// A call that could not be carried out. Files, objects and points are as they were before it.
class RecoveryError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    unknown_point,  ///< never established, or discarded since
    too_many_points,
    lost_point,  ///< still active, but what would restore it is gone
    no_process,  ///< `fork` failed
    storage,     ///< a real file could not be made, read or written
    misuse,      ///< such as a record that does not exist
  };

  RecoveryError(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  RecoveryError(Kind kind, const std::string& action, int error_number)
      : RecoveryError(kind, action + ": " + std::strerror(error_number)) {}

  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

}  // namespace cutpoint
