#pragma once

#include "cutpoint/process/call_stack.hpp"

struct Dwfl;

namespace cutpoint {

/// The frames at one address of a process that libdw describes: the functions inlined there, and
/// then the one that holds them. Empty if nothing is known, or if Cutpoint was built without libdw.
CallStack frames_at(Dwfl* process, std::uintptr_t address);

/// What is known of an address of this process.
struct OwnSymbol {
  std::string module{};  ///< the file name of the program or shared library
  std::string symbol{};  ///< demangled
  CallStack frames{};
};
const OwnSymbol& own_symbol_at(std::uintptr_t address);

bool can_name_frames();

}  // namespace cutpoint
