#pragma once

#include <chrono>

#include "cutpoint/api/subject_factory.hpp"
#include "cutpoint/base/enum_names.hpp"
#include "cutpoint/crash/crash.hpp"
#include "cutpoint/judge/corruption.hpp"
#include "cutpoint/judge/violation.hpp"
#include "cutpoint/storage/effects.hpp"

namespace cutpoint {

enum class Property : std::uint8_t { model, crash_recovery, detection, correction, corruption };

constexpr std::string_view name_of(Property property) {
  switch (property) {
    case Property::model:
      return "model";
    case Property::crash_recovery:
      return "crash-recovery";
    case Property::detection:
      return "detection";
    case Property::correction:
      return "correction";
    case Property::corruption:
      return "corruption";
  }
  return {};
}

inline constexpr auto kPropertyNames = names_of<Property>();
inline constexpr auto kStorageNames = names_of<StorageType>();

inline bool judges_damage(Property property) {
  return property != Property::model && property != Property::crash_recovery;
}

/// One word given another value behind the subject's back.
struct FieldDamage {
  std::uint32_t after_steps = 0;  ///< how many operations come before it
  Word value = 0;
  std::uint64_t offset = 0;

  bool operator==(const FieldDamage&) const = default;
};

using Script = std::vector<Call>;

/// Operations, and faults at exact places among them, in the order in which they happen.
/// Damage that goes with a crash strikes its image, and the script ends there.
struct Scenario {
  Script script{};
  std::vector<Crash> crashes{};
  std::vector<FieldDamage> damage{};
  std::vector<FailedCall> failed_calls{};  ///< in order; with any, the case ends with a restart
  bool in_format = false;                  ///< what `format` has not synced stays pending
  bool restart = false;                    ///< it ends with one more start, which loses nothing
  std::vector<Corruption> corruptions{};   ///< after the script

  bool has_damage() const { return !damage.empty() || !corruptions.empty(); }
  bool operator==(const Scenario&) const = default;
};
CUTPOINT_WIRE_MEMBERS(Scenario, script, crashes, damage, failed_calls, in_format, restart,
                      corruptions)

inline constexpr std::chrono::milliseconds kDefaultTimeout{5000};

/// What is being tested: the part that all the cases of a spec share.
struct TestConfig {
  Value subject;  ///< the `type` and settings that `target` was made from
  std::shared_ptr<const SubjectFactory> target;
  Geometry storage;
  Property property = Property::model;
  std::chrono::milliseconds timeout = kDefaultTimeout;
};

struct Case {
  TestConfig rig;
  Scenario scenario;
};

inline std::string signature_of(Property property, const Violation& violation) {
  return std::string(name_of(property)) + "/" + violation.kind;
}

struct Failure {
  Scenario scenario;
  Violation violation;
};
CUTPOINT_WIRE_MEMBERS(Failure, scenario, violation)

}  // namespace cutpoint
