#include "cutpoint/api/models/values.hpp"

#include <algorithm>

#include "cutpoint/base/random.hpp"

namespace cutpoint {
namespace {

constexpr std::int64_t kZeros = 6;
constexpr std::int64_t kOnes = 7;

}  // namespace

Parameter fill_parameter() {
  Parameter fill = Parameter::choice("fill", {"a", "b", "c", "d", "e", "f", "zeros", "ones"});
  fill.tried = {0, 1};
  return fill;
}

// Saved reproducers depend on these exact bytes.
Bytes make_value(Key key, std::int64_t size, std::int64_t fill) {
  Bytes value(static_cast<std::size_t>(size), fill == kOnes ? 0xFF : 0);
  if (fill != kZeros && fill != kOnes) {
    Random random(std::uint64_t{key} << 32U | value.size());
    // Never 0 or 0xFF, so that any byte that fails to land shows.
    std::generate(value.begin(), value.end(), [&] {
      return static_cast<std::uint8_t>(1 + random.below(248) + static_cast<std::uint64_t>(fill));
    });
  }
  return value;
}

}  // namespace cutpoint
