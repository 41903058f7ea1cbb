// A part of the sample store: the changes of a map, as bytes that show whether they are whole.
#pragma once

#include <cstdint>
#include <cstring>
#include <map>
#include <span>
#include <vector>

namespace sample {

using Bytes = std::vector<std::uint8_t>;
using Entries = std::map<std::uint32_t, Bytes>;

/// Comes before each value.
struct EntryHead {
  static constexpr std::uint32_t kDeleted = 0xFFFFFFFE;

  std::uint32_t checksum;  ///< of all that follows it
  std::uint32_t key;
  std::uint32_t size;
};

inline std::uint32_t checksum_of(std::span<const std::uint8_t> entry) {
  std::uint32_t sum = 2166136261U;  // FNV-1a
  for (const std::uint8_t byte : entry.subspan(sizeof(EntryHead::checksum))) {
    sum = (sum ^ byte) * 16777619U;
  }
  return sum;
}

/// The entry that gives `key` the value that it has in `entries`, or deletes it if it has none.
inline Bytes encode(const Entries& entries, std::uint32_t key) {
  const auto found = entries.find(key);
  Bytes entry = found != entries.end() ? found->second : Bytes();
  EntryHead head{
      0, key,
      found != entries.end() ? static_cast<std::uint32_t>(entry.size()) : EntryHead::kDeleted};
  entry.insert(entry.begin(), sizeof head, 0);
  std::memcpy(entry.data(), &head, sizeof head);
  head.checksum = checksum_of(entry);
  std::memcpy(entry.data(), &head, sizeof head);
  return entry;
}

inline Bytes encode(const Entries& entries) {
  Bytes log;
  for (const auto& [key, value] : entries) {
    const Bytes entry = encode(entries, key);
    log.insert(log.end(), entry.begin(), entry.end());
  }
  return log;
}

/// Applies the whole entries that `log` starts with, and returns their length.
inline std::size_t replay(std::span<const std::uint8_t> log, Entries& entries) {
  std::size_t end = 0;
  EntryHead head{};
  while (log.size() - end >= sizeof head) {
    std::memcpy(&head, &log[end], sizeof head);
    const std::size_t length = sizeof head + (head.size == EntryHead::kDeleted ? 0 : head.size);
    if (length > log.size() - end || head.checksum != checksum_of(log.subspan(end, length))) {
      break;
    }
    if (head.size == EntryHead::kDeleted) {
      entries.erase(head.key);
    } else {
      entries[head.key].assign(&log[end] + sizeof head, &log[end] + length);
    }
    end += length;
  }
  return end;
}

}  // namespace sample
