#pragma once

#include <array>
#include <string>
#include <string_view>

#include "cutpoint/storage/record_file.hpp"

/// Smith and Holden's file system. These are the words that its parts and its model have in common.
namespace cutpoint::file_system {

/// A file's place in the directory.
using FileId = std::uint32_t;
/// A block of file storage. It holds one word of data.
using Block = RecordId;

enum class Status : std::uint8_t { ok, no_such_file, exists, not_open, locked, past_end };

constexpr std::string_view name_of(Status status) {
  switch (status) {
    case Status::ok:
      return "ok";
    case Status::no_such_file:
      return "no such file";
    case Status::exists:
      return "already catalogued";
    case Status::not_open:
      return "not open";
    case Status::locked:
      return "locked";
    case Status::past_end:
      return "past the end";
  }
  return {};
}

struct Reply {
  Status status = Status::ok;
  Word data = 0;  ///< of a read

  bool operator==(const Reply&) const = default;
};

inline std::string to_text(const Reply& reply) {
  return reply.data == 0 ? std::string(name_of(reply.status)) : std::to_string(reply.data);
}

}  // namespace cutpoint::file_system
