#pragma once

#include <chrono>
#include <string>

#include "cutpoint/judge/result.hpp"

/// Values of flags. Each function throws InputError.
namespace cutpoint::cli {

std::uint64_t parse_count(const std::string& text);

/// Such as "90s", "500ms", "1.5h" or "1h30m". A bare number is seconds.
std::chrono::duration<double> parse_duration(const std::string& text);

/// "I/N", with I from 0.
Shard parse_shard(const std::string& text);

void check_jobs(std::uint64_t jobs);

}  // namespace cutpoint::cli
