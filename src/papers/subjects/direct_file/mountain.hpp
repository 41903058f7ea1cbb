#pragma once

#include <cstdint>
#include <string>

namespace cutpoint::direct_file {

/// A record of the file. Its name is its key.
struct Mountain {
  std::string name;
  std::string country;
  std::int32_t altitude = 0;

  bool operator==(const Mountain&) const = default;
};

/// As a line of a text file: "name#country#altitude".
inline std::string to_text(const Mountain& mountain) {
  return mountain.name + '#' + mountain.country + '#' + std::to_string(mountain.altitude);
}

}  // namespace cutpoint::direct_file
