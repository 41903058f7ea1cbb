#pragma once

#include <initializer_list>

#include "cutpoint/storage/effects.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint::test {

/// A simulator that records from `begin` on, and can then land any choice of those events.
class Recorder : public Simulator {
 public:
  explicit Recorder(const Geometry& geometry) : Simulator(geometry) { begin(); }

  void begin() {
    set_recording(true);
    trace().truncate(0);
    start_ = memory().mark();
  }

  void keep_only(std::initializer_list<std::size_t> events, std::uint32_t piece = kWholeWrite) {
    memory().roll_back(start_);
    for (const std::size_t index : events) {
      take_effect(memory(), geometry(), trace()[index], trace().data(trace()[index]), piece);
    }
  }

  std::vector<EventKind> kinds() {
    std::vector<EventKind> found;
    for (std::size_t index = 0; index < trace().size(); ++index) {
      found.push_back(trace()[index].kind);
    }
    return found;
  }

  std::uint32_t pieces(std::size_t event) { return count_pieces(geometry(), trace()[event]); }

  /// The misuse that `call` commits, if it was both thrown and remembered.
  template <class Call>
  std::optional<DeviceFault::Kind> fault_of(Call&& call) {
    try {
      call();
    } catch (const DeviceFault&) {
      if (const std::optional<DeviceFault> remembered = take_fault()) {
        return remembered->kind();
      }
    }
    return std::nullopt;
  }

 private:
  Memory::Mark start_ = 0;
};

}  // namespace cutpoint::test
