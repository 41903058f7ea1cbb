#include <fmt/core.h>

#include <csignal>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/judge/earlier_states.hpp"
#include "cutpoint/judge/executor.hpp"

namespace cutpoint {
namespace {

Violation from_device(const DeviceFault& fault) {
  switch (fault.kind()) {
    case DeviceFault::Kind::endless_loop:
      return violation_of(ViolationKind::endless_loop, fault.what());
    case DeviceFault::Kind::not_erased:
      return violation_of(ViolationKind::not_erased, fault.what());
    case DeviceFault::Kind::wild_access:
      break;
  }
  return violation_of(ViolationKind::wild_access, fault.what());
}

std::vector<std::string> describe_all_allowed(const ReferenceModel& reference) {
  std::vector<std::string> states;
  for (std::size_t index = 0; index < reference.allowed_count(); ++index) {
    std::string state = reference.describe_allowed(index);
    if (states.empty() || states.back() != state) {
      states.push_back(std::move(state));
    }
  }
  return states;
}

std::string_view line_from(std::string_view text, std::size_t start) {
  return text.substr(start, text.find('\n', start) - start);
}

}  // namespace

[[gnu::noinline]] Violation Executor::explain_exception() {
  // Whatever the subject turned a device fault into, the fault is the cause.
  if (const std::optional<DeviceFault> fault = simulator_.take_fault()) {
    return from_device(*fault);
  }
  try {
    throw;
  } catch (const DeviceFault& fault) {
    return from_device(fault);
  } catch (const Unrecoverable& error) {
    return violation_of(ViolationKind::unrecoverable, error.what());
  } catch (const Refused& error) {
    return violation_of(
        ViolationKind::refused,
        fmt::format("refused where `may_refuse` does not allow it: {}", error.what()));
  } catch (const BrokenPromise& error) {
    return {error.kind(), error.what(), {}, subject_->describe_observed()};
  } catch (const std::exception& error) {
    return violation_of(ViolationKind::exception, fmt::format("threw: {}", error.what()));
  } catch (...) {
    return violation_of(ViolationKind::exception, "threw something that is not a std::exception");
  }
}

[[gnu::noinline]] Violation Executor::explain_contents(const ExecutionPlan& plan) const {
  Violation violation{std::string(name_of(ViolationKind::state_not_allowed)),
                      "the contents are none of the allowed states",
                      {},
                      subject_->describe_observed()};
  if (plan.opening == Startup::inspect) {
    violation.kind = name_of(ViolationKind::undetected);
    violation.message = "the detector found nothing wrong, and " + violation.message;
  } else if (plan.opening == Startup::correct) {
    violation.kind = name_of(ViolationKind::miscorrected);
  } else if (plan.opening == Startup::recover) {
    const PastMatch past = match_past(*config_->target, *subject_, plan);
    if (past.is_earlier_state) {
      violation.kind = name_of(ViolationKind::lost_acknowledged);
      violation.message = "the contents are an earlier state: an acknowledged operation is lost";
    } else if (!past.revived.empty()) {
      const std::uint32_t step = past.revived.back();
      violation.message = fmt::format(
          "operation {} ({}){} came back, though an earlier crash had dropped it", step + 1,
          describe(config_->target->vocabulary(), plan.script[step]),
          past.revived.size() > 1 ? fmt::format(", with {} before it,", past.revived.size() - 1)
                                  : "");
    }
    if (past.is_earlier_state != past.is_prefix_of_script) {
      violation.former_kind = name_of(past.is_prefix_of_script ? ViolationKind::lost_acknowledged
                                                               : ViolationKind::state_not_allowed);
    }
  }
  return violation;
}

Violation Executor::explain_death(const Ending& ending) {
  Violation violation{.kind = std::string(name_of(ViolationKind::exit)),
                      .message = describe(ending),
                      .output = ending.output,
                      .fatal = true,
                      .stack = ending.stack};
  constexpr std::string_view kSummary = "SUMMARY: ";
  if (const std::size_t summary = ending.output.rfind(kSummary);
      summary != std::string::npos && ending.has_sanitizer_report()) {
    violation.kind = name_of(ViolationKind::sanitizer);
    violation.message = line_from(ending.output, summary + kSummary.size());
  } else if (ending.kind == Ending::Kind::hung) {
    violation.kind = name_of(ViolationKind::hang);
  } else if (ending.kind == Ending::Kind::signalled) {
    violation.kind = name_of(ending.code == SIGABRT ? ViolationKind::abort : ViolationKind::signal);
    if (const std::string_view line = ending.last_line(); !line.empty()) {
      violation.message += fmt::format(" after printing: {}", line);
    }
  }
  return violation;
}

[[gnu::noinline]] void Executor::add_place(Violation& violation, const ExecutionPlan& plan,
                                           const Heartbeat& where) const {
  const auto name_activity = [](Activity activity) {
    switch (activity) {
      case Activity::start:
        return "its constructor";
      case Activity::format:
        return "format";
      case Activity::recover:
        return "recovery";
      case Activity::check:
        return "its detector";
      case Activity::contents:
        return "its contents";
      case Activity::apply:
        return "the call";
      case Activity::model:
        return "the model";
      case Activity::stop:
        break;
    }
    return "its destructor";
  };
  const std::uint32_t step = where.step;
  const char* activity = name_activity(static_cast<Activity>(where.activity));
  violation.detail = violation.message;
  violation.activity = activity;
  violation.steps_begun = step < plan.script.size() ? step + 1 : plan.first_step;
  if (step >= plan.script.size()) {
    const bool judging = where.activity == static_cast<std::uint8_t>(Activity::model);
    violation.message = fmt::format("{}{}: {}", plan.is_restart ? "at the last restart, " : "",
                                    judging ? "after recovery" : activity, violation.message);
    if (plan.allowed != nullptr && plan.opening != Startup::detect) {
      violation.allowed = describe_all_allowed(*plan.allowed);
    }
    return;
  }
  violation.in_operation = true;
  violation.message = fmt::format("operation {} ({}), {}: {}", step + 1,
                                  describe(config_->target->vocabulary(), plan.script[step]),
                                  activity, violation.message);
}

}  // namespace cutpoint
