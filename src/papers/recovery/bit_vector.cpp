#include "papers/recovery/bit_vector.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cutpoint {

bool BitVector::test_prior(PointId point, std::size_t bit) const {
  const std::vector<std::size_t>& ones = saved_[points_->position(point)].ones;
  return std::find(ones.begin(), ones.end(), checked(bit)) != ones.end();
}

void BitVector::set(std::size_t bit) {
  if (!test(bit)) {
    ones_.push_back(bit);
    passes_[bit] = pass_;
  }
}

void BitVector::clear() {
  next_pass();
  if (pass_ == 0) {
    std::fill(passes_.begin(), passes_.end(), 0);
    pass_ = 1;
  }
}

void BitVector::restore(PointId /*point*/, AfterRestore after) {
  clear();
  for (const std::size_t bit : saved_.back().ones) {
    set(bit);
  }
  if (after == AfterRestore::discard) {
    saved_.pop_back();
  }
}

void BitVector::discard(PointId point, PointId /*preceding*/) {
  saved_.erase(std::partition_point(saved_.begin(), saved_.end(),
                                    [&](const Saved& saved) { return saved.point < point; }));
}

std::size_t BitVector::checked(std::size_t bit) const {
  if (bit >= size()) {
    throw RecoveryError(RecoveryError::Kind::misuse,
                        fmt::format("access to bit {} of a vector of {}", bit, size()));
  }
  return bit;
}

}  // namespace cutpoint
