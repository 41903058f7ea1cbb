#pragma once

#include "cutpoint/api/operation.hpp"
#include "cutpoint/base/bytes.hpp"

/// The byte strings that the ready models store. A script names one by its size and its fill.
namespace cutpoint {

/// The sizes of the values that scripts hold, in bytes.
struct ValueSizes {
  std::int64_t min = 0;
  std::int64_t max = 200;
  std::vector<std::int64_t> tried = {1, 20};  ///< by exhaustive search

  Parameter parameter() const { return Parameter::number("size", min, max, tried); }
};

/// "a" to "f", of which exhaustive search tries two; then "zeros" and "ones", which look like
/// storage that was never written.
Parameter fill_parameter();

/// For one key, two of the fills "a" to "f" differ in every byte, so that no mixture of two values
/// passes for either. Another key or another size gives unrelated bytes.
Bytes make_value(Key key, std::int64_t size, std::int64_t fill);

}  // namespace cutpoint
