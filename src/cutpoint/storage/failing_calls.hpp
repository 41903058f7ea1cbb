#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "cutpoint/storage/io_error.hpp"
#include "cutpoint/storage/memory.hpp"

namespace cutpoint {

/// One way for one call to fail.
struct FailedCall {
  std::uint32_t step = 0;  ///< the operation, from 0
  std::uint32_t call = 0;  ///< among its calls that can fail, from 1
  CallError error = CallError::eio;

  auto operator<=>(const FailedCall&) const = default;
};

/// What else happens when the sync of a file fails. Its unsynced data never reaches the disk.
enum class FailedSyncEffect : std::uint8_t {
  cache_keeps_data,
  error_comes_late,  ///< this sync returns, and the file's next one fails
  cache_goes_back,   ///< to what the file held at its last sync
};

/// Counts the calls of an operation that can fail, and says which do.
struct FailingCalls {
  bool counting = false;  ///< only operations have calls that fail
  std::uint32_t step = 0;
  std::uint32_t calls = 0;
  std::span<const FailedCall> planned{};
  FailedSyncEffect sync_effect = FailedSyncEffect::cache_keeps_data;

  std::vector<FailedCall> possible{};  ///< in order
  std::uint32_t injected = 0;
  bool one_failed = false;  ///< as far as the subject knows

  std::set<SegmentId> owed_errors{};             ///< for error_comes_late
  std::map<SegmentId, Bytes> synced_contents{};  ///< for cache_goes_back

  /// Is told of each call as it is made to fail, in whichever process that is.
  static inline void (*watcher)(const FailedCall& call) = nullptr;

  /// The error that is planned for the next call, whether or not that call can have it.
  std::optional<CallError> next() const {
    for (const FailedCall& failure : planned) {
      if (counting && failure.step == step && failure.call == calls + 1) {
        return failure.error;
      }
    }
    return std::nullopt;
  }

  /// Counts a call that can always fail with `usual`, and with the other errors if they are
  /// allowed.
  std::optional<CallError> count(CallError usual, bool takes_space = false,
                                 bool may_be_short = false) {
    if (!counting) {
      return std::nullopt;
    }
    const std::optional<CallError> wanted = next();
    std::optional<CallError> given;
    ++calls;
    for (const CallError error : {CallError::eio, CallError::enospc, CallError::short_write}) {
      if (error == usual || (error == CallError::enospc && takes_space) ||
          (error == CallError::short_write && may_be_short)) {
        possible.push_back({step, calls, error});
        given = wanted == error ? wanted : given;
      }
    }
    injected += given ? 1U : 0U;
    if (given && watcher != nullptr) {
      watcher({step, calls, *given});
    }
    return given;
  }
};

}  // namespace cutpoint
