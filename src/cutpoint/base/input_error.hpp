#pragma once

#include <stdexcept>

namespace cutpoint {

/// Bad usage or input. The message names the place and the cause; the program exits with 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace cutpoint
