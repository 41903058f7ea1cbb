#include "cutpoint/process/call_stack.hpp"

#include <fmt/core.h>
#include <unwind.h>

#include <algorithm>
#include <cctype>
#include <initializer_list>

#include "cutpoint/process/raw_stack.hpp"
#include "cutpoint/process/symbols.hpp"

namespace cutpoint {

namespace {

using Phrases = std::initializer_list<std::string_view>;

bool starts_with_any(std::string_view text, Phrases starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return text.starts_with(start); });
}

bool contains_any(std::string_view text, Phrases parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](std::string_view part) { return text.find(part) != text.npos; });
}

/// Without the type that a template's name starts with.
std::string_view scoped_name(std::string_view symbol) {
  const std::string_view head = symbol.substr(0, symbol.find_first_of("<("));
  return symbol.substr(head.rfind(' ') + 1);
}

bool calls_the_subject(std::string_view symbol) {
  return starts_with_any(
      scoped_name(symbol),
      {"cutpoint::Executor::", "cutpoint::Execution::", "cutpoint::Runner::", "cutpoint::Child::"});
}

bool is_the_subjects(const OwnSymbol& place, const StackFrame& frame) {
  if (starts_with_any(place.module, {"libc.", "libstdc++.", "libgcc_s.", "libasan.", "libubsan.",
                                     "ld-", "[vdso"}) ||
      frame.function.starts_with("__") || scoped_name(place.symbol).starts_with("__")) {
    return false;
  }
  if (!frame.file.empty()) {
    return !contains_any(
        frame.file, {"/include/c++/", "/cutpoint/api/", "/cutpoint/storage/", "/cutpoint/process/",
                     "/cutpoint/judge/", "/cutpoint/base/", "/cutpoint/internal/"});
  }
  // A subject without line tables may be inlined into TypedRunningSubject, which therefore stays.
  return !starts_with_any(
      scoped_name(place.symbol),
      {"cutpoint::Device::", "cutpoint::Disk::", "cutpoint::Flash::", "cutpoint::RecordFile::",
       "cutpoint::FailingCalls::", "cutpoint::RawStack::", "cutpoint::capture_",
       "cutpoint::note_dying_stack", "cutpoint::c_", "cutpoint::RunningSubject::", "cutpoint_",
       "std::", "fmt::"});
}

/// Such as `lfs_bd_prog`, `unixWrite` or `write_in_full`, through which all of a library's writes
/// go.
bool wraps_io(const StackFrame& frame) {
  std::string name = frame.function;
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  const Phrases endings{"write",   "writev", "write_all", "write_in_full", "prog",
                        "program", "erase",  "flush",     "truncate"};
  return std::any_of(endings.begin(), endings.end(),
                     [&](std::string_view ending) { return name.ends_with(ending); });
}

}  // namespace

void RawStack::capture() {
  struct Unwinding {
    RawStack* stack;
    std::size_t depth;
  } walk{this, 0};
  _Unwind_Backtrace(
      [](_Unwind_Context* context, void* data) {
        Unwinding& state = *static_cast<Unwinding*>(data);
        int interrupted = 0;
        const std::uintptr_t address = _Unwind_GetIPInfo(context, &interrupted);
        if (address != 0) {
          // A return address is past its call, and may be on the next line.
          state.stack->addresses[state.depth++] = address - (interrupted != 0 ? 0 : 1);
        }
        return state.depth < state.stack->addresses.size() ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &walk);
  size = walk.depth;
}

CallStack RawStack::frames() const {
  CallStack stack;
  for (std::size_t i = 0; i < std::min(std::size_t{size}, addresses.size()); ++i) {
    stack.push_back({.address = addresses[i]});
  }
  return stack;
}

CallStack capture_stack() {
  RawStack stack;
  stack.capture();
  return stack.frames();
}

CallStack resolve(const CallStack& stack) {
  CallStack named;
  for (const StackFrame& raw : stack) {
    if (raw.address == 0) {
      named.push_back(raw);
      continue;
    }
    const OwnSymbol& place = own_symbol_at(raw.address);
    if (calls_the_subject(place.symbol)) {
      break;
    }
    std::copy_if(place.frames.begin(), place.frames.end(), std::back_inserter(named),
                 [&](const StackFrame& frame) { return is_the_subjects(place, frame); });
    if (scoped_name(place.symbol).starts_with("cutpoint::detail::TypedRunningSubject<")) {
      break;
    }
  }
  // What calls a subject that has line tables is the engine, whose offsets change with each build.
  const auto outermost = std::find_if(named.rbegin(), named.rend(),
                                      [](const StackFrame& frame) { return !frame.file.empty(); });
  if (outermost != named.rend() && stack[0].address != 0) {
    named.erase(outermost.base(), named.end());
  }
  return named;
}

std::size_t telling_frame(const CallStack& stack) {
  if (stack.empty() || stack.back().file.empty()) {
    return 0;
  }
  const auto next_outside = [&](std::size_t frame, const std::string& file) {
    while (frame < stack.size() && stack[frame].file == file) {
      ++frame;
    }
    return frame;
  };
  const auto in_library = [&](std::size_t frame) {
    return frame < stack.size() && stack[frame].file != stack.back().file;
  };
  std::size_t frame = next_outside(0, stack.back().file);
  while (in_library(frame + 1) && wraps_io(stack[frame])) {
    // The helpers beside such a function are passed over too, if the library has other files.
    const std::size_t outside = next_outside(frame, stack[frame].file);
    frame = in_library(outside) ? outside : frame + 1;
  }
  return frame < stack.size() ? frame : 0;
}

std::string describe(const StackFrame& frame) {
  if (frame.file.empty() && frame.offset > 0) {
    return fmt::format("{}+{:#x}", frame.function, frame.offset);
  }
  std::string text = frame.file.substr(frame.file.rfind('/') + 1);
  text += frame.line > 0 ? ":" + std::to_string(frame.line) : "";
  return text + (text.empty() || frame.function.empty() ? "" : " ") + frame.function;
}

}  // namespace cutpoint
