#pragma once

#include "cutpoint/judge/result.hpp"
#include "cutpoint/report/failure_report.hpp"

namespace cutpoint {

struct TextStyle {
  bool colour = false;
  std::string program = "cutpoint";  ///< in the commands to paste
};

/// A result for a terminal. With a report, a failure is told write by write.
std::string format_result(const Result& result, const FailureReport* story,
                          const TextStyle& style = {});

/// The same, with a report or null for each of its failures.
std::string format_result_with(const Result& result, std::span<const FailureReport* const> stories,
                               const TextStyle& style);

/// Such as "cause 1 of 2, in 412 states". Empty if the search stopped at its one failure.
std::string describe_place_among_causes(const Result& result, std::size_t index);

/// Such as "HOLDS".
std::string_view verdict_word(const Result& result);

/// Such as " (covering 4,096 states)". Empty if each covered state was judged.
std::string describe_covered(const Tally& tally);

/// Such as "call 2 fails with EIO, after write 1".
std::string describe_failed_call(const FailedCallSite& site);

/// "crash", or what sets this one apart.
std::string_view describe_crash_kind(const CrashReport& scene);

/// Such as "cut after write 5 of 7".
std::string describe_cut(const CrashReport& scene);

/// One word for a shell, whatever the text holds.
std::string shell_word(std::string_view text);

}  // namespace cutpoint
