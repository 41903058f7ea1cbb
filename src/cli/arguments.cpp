#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <charconv>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::cli {
namespace {

std::optional<std::uint64_t> to_count(std::string_view text) {
  std::uint64_t count = 0;
  const auto parsed = std::from_chars(text.begin(), text.end(), count);
  return parsed.ec == std::errc() && parsed.ptr == text.end() ? std::optional(count) : std::nullopt;
}

}  // namespace

std::uint64_t parse_count(const std::string& text) {
  if (const std::optional<std::uint64_t> count = to_count(text)) {
    return *count;
  }
  throw InputError(fmt::format("\"{}\" is not a whole number from 0 to 2^64 - 1", text));
}

std::chrono::duration<double> parse_duration(const std::string& text) {
  const std::map<std::string_view, double> units{{"ms", 0.001}, {"s", 1},    {"m", 60},
                                                 {"min", 60},   {"h", 3600}, {"d", 86400}};
  constexpr double kLongest = 366 * 86400.0;
  double seconds = 0;
  for (std::string_view rest = text; !rest.empty() && seconds >= 0;) {
    double number = -1;
    const auto parsed = std::from_chars(rest.begin(), rest.end(), number, std::chars_format::fixed);
    const bool bare = rest.size() == text.size() && parsed.ptr == rest.end();
    rest = {parsed.ptr, rest.end()};
    const auto unit = units.find(bare ? "s" : rest.substr(0, rest.find_first_of("0123456789.")));
    seconds = number >= 0 && unit != units.end() ? seconds + number * unit->second : -1;
    rest.remove_prefix(bare || seconds < 0 ? rest.size() : unit->first.size());
  }
  if (seconds <= 0 || seconds > kLongest) {
    throw InputError(fmt::format(
        "--time: \"{}\" is not a time above zero and within a year, such as 90s, 20m or 8h", text));
  }
  return std::chrono::duration<double>(seconds);
}

Shard parse_shard(const std::string& text) {
  constexpr std::uint64_t kMostShards = 1U << 20U;
  const std::size_t slash = text.find('/');
  const auto index = to_count(text.substr(0, slash));
  const auto count = to_count(slash == std::string::npos ? "" : text.substr(slash + 1));
  if (!index || !count || *index >= *count || *count > kMostShards) {
    throw InputError(
        fmt::format("--shard: \"{}\" is not I/N with I from 0 to N - 1, such as 0/4", text));
  }
  return {*index, *count};
}

void check_jobs(std::uint64_t jobs) {
  constexpr std::uint64_t kMostJobs = 1024;
  if (jobs == 0 || jobs > kMostJobs) {
    throw InputError(fmt::format("--jobs: {} is outside the limits, 1 to {}", jobs, kMostJobs));
  }
}

}  // namespace cutpoint::cli
