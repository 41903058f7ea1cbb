#pragma once

#include "cutpoint/core/result.hpp"
#include "cutpoint/core/story.hpp"

namespace cutpoint {

/// What a result means to the person who asked for it, the gravest first.
enum class Standing : std::uint8_t { error, unexpected, incomplete, expected };

inline Standing standing_of(const Result& result) {
  if (!result.error.empty()) {
    return Standing::error;
  }
  if (result.verdict == Verdict::incomplete) {
    return Standing::incomplete;
  }
  return result.expected ? Standing::expected : Standing::unexpected;
}

/// All that one command found, for the reports that are files.
struct RunReport {
  struct Entry {
    Result result;
    std::optional<Story> story{};
  };

  std::vector<Entry> entries{};
  std::vector<std::string> errors{};  ///< bad input, which has no result
  bool one_of_shards = false;
  std::string program = "cutpoint";  ///< in the commands to paste

  /// That one shard found nothing is not yet a pass.
  Standing standing(const Result& result) const {
    return one_of_shards && result.verdict == Verdict::holds ? Standing::incomplete
                                                             : standing_of(result);
  }

  std::size_t count(Standing wanted) const {
    std::size_t found = wanted == Standing::error ? errors.size() : 0;
    for (const Entry& entry : entries) {
      found += standing(entry.result) == wanted ? 1U : 0U;
    }
    return found;
  }
};

/// One page that needs no other file.
std::string format_html(const RunReport& report);

std::string format_junit(const RunReport& report);

}  // namespace cutpoint
