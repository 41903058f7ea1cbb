#pragma once

#include <array>
#include <string>
#include <vector>

#include "cutpoint/api/operation.hpp"

namespace cutpoint::recovery_points {

inline constexpr std::size_t kMaxRecords = 16;
inline constexpr std::size_t kMangledWords = 3;
inline constexpr std::size_t kBits = 3;

/// The records of all files, one file after another. 0 until written.
using Records = std::array<std::uint32_t, kMaxRecords>;

/// Everything that a program can read at one moment.
struct ProgramState {
  Records records{};
  std::array<std::uint32_t, kMangledWords> mangles{};  ///< 0 for a word that is not in the table
  std::array<bool, kBits> bits{};

  bool operator==(const ProgramState&) const = default;
};

/// Recovery points as a list of whole snapshots.
struct SnapshotModel {
  enum class Kind : std::uint8_t {
    write,
    establish,
    discard,
    restore,
    read,
    mangle,
    mend,
    set_bit,
    clear_bits,
    use_dead_points,  ///< tries to restore, discard and read points that are not active
  };

  /// The n-th `write` or `mangle` of a script stores n, so no two values can be confused.
  struct Op {
    Kind kind = Kind::write;
    /// A record, word or bit; a point by its place, the oldest being 0; or how often to clear.
    std::uint32_t number = 0;
    bool keep = true;
  };

  enum class Status : std::uint8_t { done, unknown_point, too_many_points };

  struct Reply {
    Status status = Status::done;
    std::uint64_t value = 0;  ///< what was read, the new point's number, or the restore count

    bool operator==(const Reply&) const = default;
  };

  struct State {
    ProgramState now;
    std::vector<ProgramState> points;  ///< oldest first
    Records in_files{};                ///< what the files hold beneath their caches
    // A subject does not show these.
    std::vector<std::uint32_t> restore_counts;
    std::uint32_t values = 0;
    std::uint32_t established = 0;

    bool operator==(const State&) const = default;
  };

  std::vector<Operation<Op>> operations() const;
  Reply apply(State& state, const Op& op) const;
  bool worth_trying(const State& state, const Op& op) const;
  static bool agrees(const State& model, const State& contents);

  std::uint32_t records = 2;
  std::uint32_t max_points = 8;
  bool counts_restores = false;
};

std::string to_text(const SnapshotModel::Reply& reply);
std::string to_text(const SnapshotModel::State& state);

}  // namespace cutpoint::recovery_points
