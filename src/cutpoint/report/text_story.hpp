#pragma once

#include "cutpoint/report/text_report.hpp"

namespace cutpoint {

/// A case's operations, with the writes around each fault and those of recovery.
std::string format_story_text(const TestConfig& config, const Scenario& scenario,
                              const FailureReport& story, const TextStyle& style);

}  // namespace cutpoint
