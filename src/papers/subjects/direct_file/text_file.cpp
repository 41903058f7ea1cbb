#include "papers/subjects/direct_file/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::direct_file {
namespace {

struct Line {
  std::size_t number;
  Mountain mountain;
};

/// Takes from `rest` what precedes the separator, and the separator.
std::string_view take_until(std::string_view& rest, char separator) {
  const std::string_view taken = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
  return trimmed(taken);
}

[[noreturn]] void reject(std::string_view source, std::size_t line, std::string_view cause) {
  throw InputError(fmt::format("{}:{}: {}; nothing was loaded", printable(source), line, cause));
}

std::vector<Line> parse_new_records(DirectFile& file, std::string_view text,
                                    std::string_view source) {
  std::vector<Line> lines;
  std::map<std::string, std::size_t> line_of;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_until(text, '\n');
    if (line.empty()) {
      continue;
    }
    try {
      lines.push_back({number, parse_record(line)});
    } catch (const InputError& error) {
      reject(source, number, error.what());
    }
    const std::string& name = lines.back().mountain.name;
    if (const auto [first, fresh] = line_of.emplace(name, number); !fresh) {
      reject(source, number,
             fmt::format("duplicate key \"{}\", as on line {}", name, first->second));
    }
    if (file.find(name)) {
      reject(source, number, fmt::format("duplicate key \"{}\", which is already stored", name));
    }
  }
  return lines;
}

}  // namespace

Mountain parse_record(std::string_view line) {
  const auto fields = static_cast<std::uint64_t>(std::count(line.begin(), line.end(), '#')) + 1;
  if (fields != 3) {
    throw InputError(
        fmt::format("expected name#country#altitude, but found {}", counted(fields, "field")));
  }
  Mountain mountain;
  mountain.name = take_until(line, '#');
  mountain.country = take_until(line, '#');
  const std::string_view altitude = trimmed(line);
  const char* const end = altitude.data() + altitude.size();
  const auto result = std::from_chars(altitude.data(), end, mountain.altitude);
  if (result.ec != std::errc{} || result.ptr != end) {
    throw InputError(fmt::format("the altitude {} is not a whole number from {} to {}",
                                 show(std::string(altitude)), kMinAltitude, kMaxAltitude));
  }
  require_storable(mountain);
  return mountain;
}

std::size_t load(DirectFile& file, std::string_view text, std::string_view source) {
  const std::vector<Line> lines = parse_new_records(file, text, source);
  for (std::size_t stored = 0; stored < lines.size(); ++stored) {
    try {
      file.insert(lines[stored].mountain);
    } catch (const Refused& full) {
      for (const Line& line : std::span(lines).first(stored)) {
        file.remove(line.mountain.name);
      }
      file.compact_overflow();
      reject(source, lines[stored].number, full.what());
    }
  }
  return lines.size();
}

}  // namespace cutpoint::direct_file
