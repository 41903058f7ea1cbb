#pragma once

#include <array>
#include <string>

#include "cutpoint/storage/record_file.hpp"

/// Smith and Holden's file system. These are the words that its parts and its model have in common.
namespace cutpoint::file_system {

/// A file's place in the directory.
using FileId = std::uint32_t;
/// A block of file storage. It holds one word of data.
using Block = RecordId;

enum class Status : std::uint8_t { ok, no_such_file, exists, not_open, locked, past_end };

struct Reply {
  Status status = Status::ok;
  Word data = 0;  ///< of a read

  bool operator==(const Reply&) const = default;
};

inline std::string to_text(const Reply& reply) {
  constexpr std::array kNames{"ok",       "no such file", "already catalogued",
                              "not open", "locked",       "past the end"};
  return reply.data == 0 ? kNames.at(static_cast<std::size_t>(reply.status))
                         : std::to_string(reply.data);
}

}  // namespace cutpoint::file_system
