#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cutpoint/process/call_stack.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {

/// The ways to break a property that the engine itself knows.
enum class ViolationKind : std::uint8_t {
  wrong_reply,
  wrong_contents,
  incorrect_instance,
  refused,
  unrecoverable,
  state_not_allowed,
  lost_acknowledged,
  undetected,
  false_alarm,
  miscorrected,
  wild_access,
  endless_loop,
  not_erased,
  exception,
  abort,
  signal,
  exit,
  hang,
  sanitizer,
  nondeterministic,
};

constexpr std::string_view name_of(ViolationKind kind) {
  switch (kind) {
    case ViolationKind::wrong_reply:
      return "wrong-reply";
    case ViolationKind::wrong_contents:
      return "wrong-contents";
    case ViolationKind::incorrect_instance:
      return "incorrect-instance";
    case ViolationKind::refused:
      return "refused";
    case ViolationKind::unrecoverable:
      return "unrecoverable";
    case ViolationKind::state_not_allowed:
      return "state-not-allowed";
    case ViolationKind::lost_acknowledged:
      return "lost-acknowledged";
    case ViolationKind::undetected:
      return "undetected";
    case ViolationKind::false_alarm:
      return "false-alarm";
    case ViolationKind::miscorrected:
      return "miscorrected";
    case ViolationKind::wild_access:
      return "wild-access";
    case ViolationKind::endless_loop:
      return "endless-loop";
    case ViolationKind::not_erased:
      return "not-erased";
    case ViolationKind::exception:
      return "exception";
    case ViolationKind::abort:
      return "abort";
    case ViolationKind::signal:
      return "signal";
    case ViolationKind::exit:
      return "exit";
    case ViolationKind::hang:
      return "hang";
    case ViolationKind::sanitizer:
      return "sanitizer";
    case ViolationKind::nondeterministic:
      return "nondeterministic";
  }
  return {};
}

/// How a case broke its property.
struct Violation {
  std::string kind;  ///< the name of a ViolationKind, or one that the model gave
  std::string message{};
  std::vector<std::string> allowed{};  ///< the model's states, where contents were at stake
  std::string observed{};
  std::string output{};           ///< the end of what the subject printed
  bool fatal = false;             ///< the subject took its process with it
  bool in_operation = false;      ///< not in what the execution opened with, such as recovery
  std::string detail{};           ///< the message, without the place that it starts with
  std::string activity{};         ///< what was being done, such as "recovery"
  std::uint32_t steps_begun = 0;  ///< operations of the script, with the one that failed
  CallStack stack{};              ///< where it died or hung; not yet resolved
  std::string former_kind{};      ///< what version 0.1 called it, if that was another kind

  bool is(ViolationKind which) const { return kind == name_of(which); }
};
CUTPOINT_WIRE_MEMBERS(Violation, kind, message, allowed, observed, output, fatal, in_operation,
                      detail, activity, steps_begun, stack, former_kind)

inline Violation violation_of(ViolationKind kind, std::string message) {
  return {std::string(name_of(kind)), std::move(message)};
}

}  // namespace cutpoint
