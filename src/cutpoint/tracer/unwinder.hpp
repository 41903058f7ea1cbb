#pragma once

#include <map>
#include <memory>

#include "cutpoint/process/call_stack.hpp"
#include "cutpoint/tracer/tracee.hpp"

namespace cutpoint::tracer {

class ProgramFile;

/// Takes the call stacks of stopped threads. It keeps what libdw says of each address, so that a
/// stack costs a read of memory and a few look-ups. Without libdw every stack is empty.
class Unwinder {
 public:
  /// The position of the thread's stack in `stacks`, to which a new one is added. It leaves out the
  /// frames of the C and C++ libraries, which are the same for every call.
  std::uint32_t capture(const Tracee& tracee, const Registers& registers,
                        std::vector<CallStack>& stacks);

  /// The thread has ended, or runs another program now.
  void forget(pid_t thread) { code_.erase(thread); }

 private:
  struct Code {
    MemoryRegion region;
    std::uint64_t base = 0;
    std::shared_ptr<ProgramFile> file{};  ///< opened when first met; null for generated code
  };
  using Location = std::pair<std::shared_ptr<ProgramFile>, std::uint64_t>;

  const Code* code_at(const Tracee& tracee, std::uint64_t address);

  std::map<pid_t, std::vector<Code>> code_;
  std::map<std::vector<Location>, std::uint32_t> known_;
};

}  // namespace cutpoint::tracer
