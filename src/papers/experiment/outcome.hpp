#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string_view>

namespace cutpoint::experiment {

enum class Check : std::uint8_t { detect, connect, correct, update, propagate };

inline constexpr std::array<std::string_view, 5> kCheckNames{"detect", "connect", "correct",
                                                             "update", "propagate"};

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

/// In the order of `Outcome`.
inline constexpr std::array<OutcomeName, 16> kOutcomeNames{{
    {Check::detect, "detected"},
    {Check::detect, "undetected"},
    {Check::detect, "harmless"},
    {Check::detect, "failed"},
    {Check::connect, "connected"},
    {Check::connect, "disconnected"},
    {Check::correct, "corrected"},
    {Check::correct, "uncorrectable"},
    {Check::correct, "miscorrected"},
    {Check::correct, "failed"},
    {Check::update, "done"},
    {Check::update, "blocked"},
    {Check::update, "wrong-reply"},
    {Check::update, "failed"},
    {Check::propagate, "contained"},
    {Check::propagate, "propagated"},
}};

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
