#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// Reading and writing files. Each failure is an InputError that names the path and the cause.
namespace cutpoint {

inline constexpr std::uint64_t kMaxFileSize = std::uint64_t{32} << 20U;

std::string read_file(const std::string& path, std::uint64_t max_size = kMaxFileSize);

/// Throws the error for an `action`, such as "write", that failed with this value of errno.
[[noreturn]] void fail_on_file(const std::string& path, const char* action, int error);

/// Creates any missing folders. After a crash or a full disk the file is the old one or the new
/// one.
void write_file_atomically(const std::string& path, std::string_view contents);

/// The path itself, or for a folder every *.json file below it in order of name, leaving out hidden
/// ones. A folder with none is an error.
std::vector<std::string> find_json_files(const std::string& path);

/// Any text as one harmless part of a file name.
std::string safe_file_name(std::string_view text);

/// The file's name without its folder and ending.
std::string stem_of(const std::string& path);

}  // namespace cutpoint
