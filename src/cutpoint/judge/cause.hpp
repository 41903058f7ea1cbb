#pragma once

#include <optional>
#include <string>

#include "cutpoint/judge/case.hpp"

namespace cutpoint {

class DirectoryImage;

/// What tells one bug from another. It is finer than a signature, and has no line numbers or
/// addresses, so that it outlasts a rebuild and edits to other functions.
struct Cause {
  std::string name{};  ///< such as "lost-acknowledged-in-compact-9f2c1a2b"
  std::string site{};  ///< such as "save.c:41 compact", if known

  /// Whether the two differ at most by where their functions make their calls.
  bool resembles(const Cause& other) const {
    return name.substr(0, name.rfind('-')) == other.name.substr(0, other.name.rfind('-'));
  }
};
CUTPOINT_WIRE_MEMBERS(Cause, name, site)

/// What a reproducer keeps of the search that made it.
struct FailureOrigin {
  Cause cause{};
  std::uint32_t setup = 0;  ///< the operations at the start of the script that no fault may strike
  Value faults{};           ///< the spec's, as it gave them
  std::optional<Scenario> as_found{};  ///< the case before it was minimized
  /// What a real program's checker was given, since another run may write other bytes.
  std::shared_ptr<const DirectoryImage> directory{};
  /// Those that allow the crash state of a disk. No reproducer stores them.
  std::vector<Profile> profiles{};
  bool is_race_on_ext4 = false;
};

/// A cause's name as it is kept: in lower case.
std::string cause_name(std::string_view text);

/// The text with "#" for each number, and for each list of numbers.
std::string mask_numbers(std::string_view text);

/// The part of a cause that shows in the violation itself: the subject's own words, and the place
/// of its death. It leaves out the kind.
std::string symptom_of(const TestConfig& config, const Violation& violation);

/// A stack's part in a cause.
std::string fingerprint_of(const CallStack& resolved);

/// Whether a file that records `signature` means this violation.
bool has_signature(Property property, const Violation& violation, std::string_view signature);

}  // namespace cutpoint
