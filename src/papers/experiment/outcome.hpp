#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string_view>

#include "cutpoint/base/enum_names.hpp"

namespace cutpoint::experiment {

enum class Check : std::uint8_t { detect, connect, correct, update, propagate };

constexpr std::string_view name_of(Check check) {
  switch (check) {
    case Check::detect:
      return "detect";
    case Check::connect:
      return "connect";
    case Check::correct:
      return "correct";
    case Check::update:
      return "update";
    case Check::propagate:
      return "propagate";
  }
  return {};
}

inline constexpr auto kCheckNames = names_of<Check>();

/// What a check can find. docs/experiments.md defines each.
enum class Outcome : std::uint8_t {
  detected,
  undetected,
  harmless,
  detector_failed,
  connected,
  disconnected,
  corrected,
  uncorrectable,
  miscorrected,
  corrector_failed,
  updated,
  blocked,
  wrong_reply,
  update_failed,
  contained,
  propagated,
};

struct OutcomeName {
  Check check;
  std::string_view name;
};

constexpr OutcomeName full_name_of(Outcome outcome) {
  switch (outcome) {
    case Outcome::detected:
      return {Check::detect, "detected"};
    case Outcome::undetected:
      return {Check::detect, "undetected"};
    case Outcome::harmless:
      return {Check::detect, "harmless"};
    case Outcome::detector_failed:
      return {Check::detect, "failed"};
    case Outcome::connected:
      return {Check::connect, "connected"};
    case Outcome::disconnected:
      return {Check::connect, "disconnected"};
    case Outcome::corrected:
      return {Check::correct, "corrected"};
    case Outcome::uncorrectable:
      return {Check::correct, "uncorrectable"};
    case Outcome::miscorrected:
      return {Check::correct, "miscorrected"};
    case Outcome::corrector_failed:
      return {Check::correct, "failed"};
    case Outcome::updated:
      return {Check::update, "done"};
    case Outcome::blocked:
      return {Check::update, "blocked"};
    case Outcome::wrong_reply:
      return {Check::update, "wrong-reply"};
    case Outcome::update_failed:
      return {Check::update, "failed"};
    case Outcome::contained:
      return {Check::propagate, "contained"};
    case Outcome::propagated:
      return {Check::propagate, "propagated"};
  }
  return {};
}

constexpr std::string_view name_of(Outcome outcome) { return full_name_of(outcome).name; }

/// By value.
inline constexpr auto kOutcomeNames = [] {
  std::array<OutcomeName, count_of<Outcome>()> names{};
  for (const Outcome outcome : values_of<Outcome>()) {
    names[static_cast<std::size_t>(outcome)] = full_name_of(outcome);
  }
  return names;
}();

/// A set of outcomes. A trial's has one for each check that ran: the paper's "result vector".
class Outcomes {
 public:
  static Outcomes all_of(Check check) {
    Outcomes all;
    for (std::size_t index = 0; index < kOutcomeNames.size(); ++index) {
      all.bits_[index] = kOutcomeNames[index].check == check;
    }
    return all;
  }

  Outcomes& add(Outcome outcome) {
    bits_.set(static_cast<std::size_t>(outcome));
    return *this;
  }
  bool has(Outcome outcome) const { return bits_.test(static_cast<std::size_t>(outcome)); }
  bool any() const { return bits_.any(); }

  Outcomes operator&(Outcomes other) const {
    other.bits_ &= bits_;
    return other;
  }
  bool operator==(const Outcomes&) const = default;

 private:
  std::bitset<kOutcomeNames.size()> bits_;
};

}  // namespace cutpoint::experiment
