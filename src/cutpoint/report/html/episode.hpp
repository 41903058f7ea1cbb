#pragma once

#include "cutpoint/report/failure_report.hpp"

/// A fault on the page: the structure before it, at it and after it, and the writes in order.
namespace cutpoint::html {

std::string format_crash(const TestConfig& config, const CrashReport& scene);

std::string format_lines(const std::vector<std::string>& lines);

std::string format_damage(const TestConfig& config, const Scenario& scenario,
                          const FailureReport& story);

/// The structure as a failing operation left it.
std::string format_ending(const TestConfig& config, const Snapshot& ending);

}  // namespace cutpoint::html
