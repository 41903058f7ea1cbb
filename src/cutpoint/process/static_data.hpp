#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>

namespace cutpoint {

/// Thrown in place of a start that would meet what an earlier one left behind. A fresh process does
/// not confirm that failure, and so the search goes on with a process for each start.
class StateOutlivedStart : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Leaves the subjects' globals, statics and thread-locals after each execution as they were before
/// it, as a crash would. It does nothing in a program that is not linked for this.
class StaticData {
 public:
  /// What to do on meeting state that cannot be put back.
  enum class Otherwise : std::uint8_t { refuse_to_start, carry_on };

  explicit StaticData(Otherwise otherwise);
  StaticData(StaticData&&) noexcept;
  StaticData& operator=(StaticData&&) noexcept;
  ~StaticData();

  static bool is_restored_in_this_program();

  /// May throw StateOutlivedStart.
  void before_start();
  void after_stop();

  /// For a process that ends after one execution.
  void switch_off() { on_ = false; }

 private:
  class Snapshot;

  Otherwise otherwise_;
  bool on_ = is_restored_in_this_program();
  std::unique_ptr<Snapshot> snapshot_;
};

}  // namespace cutpoint
