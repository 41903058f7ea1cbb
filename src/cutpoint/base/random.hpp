#pragma once

#include <cstdint>
#include <utility>

namespace cutpoint {

/// SplitMix64. The standard distributions differ between libraries, and a seed has to mean the same
/// thing in every build.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  /// From 0 to `bound` - 1. The bias is below `bound` / 2^64.
  std::uint64_t below(std::uint64_t bound) { return next() % bound; }

  bool chance(double probability) {
    return static_cast<double>(next() >> 11U) * 0x1p-53 < probability;
  }

  template <class Items>
  void shuffle(Items& items) {
    for (auto size = items.size(); size > 1; --size) {
      std::swap(items[size - 1], items[below(size)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace cutpoint
