#pragma once

#include "papers/theory/transfer_costs.hpp"

namespace cutpoint::file_system {

struct Comparison {
  double counted = 0;
  /// At the workload's own c* and m, which are those nearest to the given ones that it can have.
  double formula = 0;
};

/// Transfers for each reference.
struct CountedTransfers {
  Comparison segments;  ///< equation (4)
  Comparison tables;    ///< (5)
  Comparison bit_map;   ///< (6)
};

/// Runs the paper's model 2 on an `integrated` and on an `indexed` file system.
CountedTransfers count_transfers(const costs::Parameters& parameters, std::uint64_t references,
                                 std::uint64_t seed);

}  // namespace cutpoint::file_system
