#pragma once

#include "cutpoint/judge/spec.hpp"

/// The keys that specs and reproducers share.
namespace cutpoint {

inline constexpr std::int64_t kFormat = 1;
inline constexpr std::int64_t kMaxScriptLength = 200'000;
inline constexpr std::int64_t kMaxDeviceSize = std::int64_t{16} << 30U;
inline constexpr std::int64_t kMaxCrashes = 16;

/// Reads `format`, and passes over `$schema` and `description`. It comes first: a newer file may
/// have other keys.
void read_format(Settings& file);

/// Reads `subject`, `storage` and `property`, and refuses what the subject cannot do.
TestConfig read_rig(Settings& file);
void write_rig(const TestConfig& config, Value& file);

/// Reads `subject` and `storage` alone.
TestConfig read_subject_and_storage(Settings& file);

std::chrono::milliseconds read_timeout(Settings& settings);
Verdict read_expect(Settings& file);
/// The engine's own signatures may be in any letter case; a model's are as it spells them.
std::string read_signature(Settings& settings);

/// Reads `op` and the operation's arguments.
Call read_call(Settings& step, const Vocabulary& vocabulary);
Value write_call(const Call& call, const Vocabulary& vocabulary);

/// Reads each object of the list at `key` with `read`, within the limit on a script's length.
void read_steps(Settings& file, std::string_view key, const Settings::Reader& read);

/// Refuses more than one crash where the engine cannot give it.
void check_crash_count(const Settings& settings, std::string_view key, const TestConfig& config,
                       std::size_t crashes);

}  // namespace cutpoint
