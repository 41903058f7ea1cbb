#pragma once

#include <limits>
#include <utility>

#include "cutpoint/storage/device.hpp"

namespace cutpoint {

/// The harness's side of a device: its memory, its trace and its guards. Subjects get `device()`
/// alone. A new simulator records nothing and sets no access limit.
class Simulator {
 public:
  static constexpr std::int64_t kNoLimit = std::numeric_limits<std::int64_t>::max();

  explicit Simulator(const Geometry& geometry) : device_(geometry) { set_hook(nullptr); }

  Device& device() { return device_; }
  const Geometry& geometry() const { return device_.geometry_; }
  Memory& memory() { return device_.memory_; }
  Trace& trace() { return device_.trace_; }

  void set_recording(bool on) { device_.recording_ = on; }

  void set_hook(AccessHook* hook) {
    device_.hook_ = hook;
    choose_path();
  }

  /// While this is on, `reads` grows by all that the subject learns of the device.
  void note_reads(bool on) {
    device_.notes_reads_ = on;
    choose_path();
  }
  bool notes_reads() const { return device_.notes_reads_; }
  ReadLog& reads() { return device_.reads_; }

  FailingCalls& failing_calls() { return device_.failing_; }

  /// Accesses allowed from now on before the subject is taken to be in an endless loop.
  void allow_accesses(std::int64_t count) { device_.fuel_ = count; }
  std::int64_t accesses_left() const { return device_.fuel_; }

  /// Stops a debugger inside the write that brings the trace to this many events; 0 for never.
  void trap_at(std::size_t events) { device_.trap_at_ = events; }

  /// Notes in the trace what `capture` gives inside each recorded call. Null turns that off.
  void capture_stacks(CallStack (*capture)()) { device_.capture_stack_ = capture; }

  /// What the subject last passed to `Device::attribute_to`, or null.
  const CallStack* given_stack() const { return device_.given_stack_.get(); }

  bool has_fault() const { return device_.fault_.has_value(); }
  /// The first misuse since the last call.
  std::optional<DeviceFault> take_fault() { return std::exchange(device_.fault_, std::nullopt); }

  /// Reads or damages a word behind the subject's back: no trace, no hook and no range check.
  Word peek(std::uint64_t offset) const {
    Word value = 0;
    std::memcpy(&value, device_.memory_.raw() + offset, sizeof value);
    return value ^ inversion();
  }
  void poke(std::uint64_t offset, Word value) {
    device_.memory_.store_raw_word(offset, value ^ inversion());
  }
  /// The same, but in the trace too, so that an image that is made from the trace has the damage.
  void poke_traced(std::uint64_t offset, Word value) {
    poke(offset, value);
    trace().append({.offset = offset, .size = kWordSize}, {memory().raw() + offset, kWordSize});
  }

 private:
  void choose_path() {
    const bool watched = device_.hook_ != nullptr || device_.notes_reads_;
    device_.plain_end_ = watched || geometry().type == StorageType::flash ? 0 : geometry().size;
  }

  Word inversion() const { return geometry().type == StorageType::flash ? ~Word{0} : 0; }

  Device device_;
};

}  // namespace cutpoint
