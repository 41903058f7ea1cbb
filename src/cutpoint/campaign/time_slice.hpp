#pragma once

#include <set>

#include "cutpoint/campaign/fuzz_target.hpp"
#include "cutpoint/process/child.hpp"

namespace cutpoint::campaign {

/// One spell of libFuzzer on one target.
struct TimeSlice {
  std::string folder;  ///< from Folder::begin_turn
  std::string corpus;
  std::uint32_t seed = 1;
  std::chrono::duration<double> length{};  ///< not counting the loading of the corpus
  bool isolated = false;
  std::set<std::string> known{};  ///< signatures that do not end the turn
};

/// Shared by a worker and the campaign, which can read it even after the worker's death.
struct TimeSliceState {
  enum class Phase : std::uint8_t {
    in_libfuzzer,
    in_case,  ///< a worker that ends here was killed by `input`
    failed,   ///< `input` gave a signature that is not known
    finished,
  };

  volatile Phase phase = Phase::in_libfuzzer;
  volatile bool stop = false;  ///< set by the campaign
  volatile bool corpus_loaded = false;
  volatile std::size_t next_seed = 0;
  volatile std::size_t input_size = 0;
  std::array<std::uint8_t, std::size_t{128} << 10U> input;
};

/// A worker's whole execution. Each of its messages is a Tally and then a new signature or "".
void run_time_slice(const FuzzTarget& target, const TimeSlice& plan, TimeSliceState& state,
                    const Child::Send& send);

}  // namespace cutpoint::campaign
