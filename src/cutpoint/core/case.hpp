#pragma once

#include <chrono>

#include "cutpoint/core/target.hpp"
#include "cutpoint/storage/effects.hpp"

namespace cutpoint {

enum class Property : std::uint8_t { model, crash_recovery, detection, correction };

inline constexpr std::array<std::string_view, 4> kPropertyNames{"model", "crash-recovery",
                                                                "detection", "correction"};
inline constexpr std::array<std::string_view, 4> kStorageNames{"main", "external", "disk", "flash"};

inline std::string_view name_of(Property property) {
  return kPropertyNames.at(static_cast<std::size_t>(property));
}
inline std::string_view name_of(StorageType type) {
  return kStorageNames.at(static_cast<std::size_t>(type));
}

inline bool judges_damage(Property property) {
  return property == Property::detection || property == Property::correction;
}

/// A cut that falls after the operation has returned, so that it must be durable.
inline constexpr std::uint32_t kAfterReturn = ~std::uint32_t{0};

/// Where a crash falls.
struct Moment {
  std::uint32_t step = 0;  ///< the operation that it strikes, from 0
  bool in_recovery =
      false;              ///< it strikes the recovery from the previous crash, which has its step
  std::uint32_t cut = 0;  ///< how many writes had been issued, or kAfterReturn

  bool follows_a_write() const { return cut != 0 && cut != kAfterReturn; }

  auto operator<=>(const Moment&) const = default;
};

/// A write, or a piece of one, that was issued and did not survive.
struct Loss {
  /// 1 is the first write of the call that was cut; 0, -1, ... are the writes before that call.
  std::int64_t write = 0;
  std::uint32_t piece = kWholeWrite;

  auto operator<=>(const Loss&) const = default;
};

struct Crash {
  Moment moment;
  std::vector<Loss> losses{};

  bool operator==(const Crash&) const = default;
};

/// One word given another value behind the subject's back.
struct Change {
  std::uint32_t after_steps = 0;  ///< how many operations come before it
  Word value = 0;
  std::uint64_t offset = 0;

  bool operator==(const Change&) const = default;
};

using Script = std::vector<Call>;

/// Operations, and faults at exact places among them, in the order in which they happen.
/// A scenario has crashes or damage, not both.
struct Scenario {
  Script script{};
  std::vector<Crash> crashes{};
  std::vector<Change> damage{};

  bool operator==(const Scenario&) const = default;
};

inline constexpr std::chrono::milliseconds kDefaultTimeout{5000};

/// What is being tested: the part that all the cases of a spec share.
struct Rig {
  Value subject;  ///< the `type` and settings that `target` was made from
  std::shared_ptr<const Target> target;
  Geometry storage;
  Property property = Property::model;
  std::chrono::milliseconds timeout = kDefaultTimeout;
};

struct Case {
  Rig rig;
  Scenario scenario;
};

/// How a case broke its property.
struct Violation {
  std::string kind;  ///< docs/reproducers.md lists them
  std::string message{};
  std::vector<std::string> allowed{};  ///< the model's states, where contents were at stake
  std::string observed{};
  std::string output{};       ///< the end of what a subject printed before it died
  bool fatal = false;         ///< the subject took its process with it
  bool in_operation = false;  ///< not in what the life opened with, such as recovery
};

inline constexpr std::string_view kNondeterministic = "nondeterministic";

inline std::string signature_of(Property property, const Violation& violation) {
  return std::string(name_of(property)) + "/" + violation.kind;
}

struct Failure {
  Scenario scenario;
  Violation violation;
};

}  // namespace cutpoint
