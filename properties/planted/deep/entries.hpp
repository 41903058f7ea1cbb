#pragma once

#include <algorithm>

#include "cutpoint/cutpoint.hpp"

/// The entries in which the stores of this folder keep a map.
namespace cutpoint::planted::entries {

struct EntryHead {
  std::uint16_t size;
  std::uint16_t deleted;
  Key key;
  Word checksum;
};

inline Word checksum(EntryHead head, ByteView value, Word salt) {
  head.checksum = salt;
  return static_cast<Word>(hash_bytes(value, hash_bytes(bytes_of(head))));
}

/// No value means a deletion. Only a reader with the same `salt` accepts the entry.
inline Bytes encode(Key key, const Bytes* value, Word salt = 0) {
  const ByteView body = value != nullptr ? ByteView(*value) : ByteView();
  EntryHead head{static_cast<std::uint16_t>(body.size()), value == nullptr, key, 0};
  head.checksum = checksum(head, body, salt);
  Bytes entry(sizeof head + body.size());
  std::ranges::copy(body, std::ranges::copy(bytes_of(head), entry.begin()).out);
  return entry;
}

inline Bytes encode(const MapModel::Op& op, Word salt = 0) {
  return encode(op.key, op.kind == MapModel::Kind::put ? &op.value : nullptr, salt);
}

inline Bytes encode(const MapModel::State& map, Word salt = 0) {
  Bytes all;
  for (const auto& [key, value] : map) {
    const Bytes entry = encode(key, &value, salt);
    all.insert(all.end(), entry.begin(), entry.end());
  }
  return all;
}

struct Replayed {
  MapModel::State map{};
  std::size_t count = 0;
  std::size_t end = 0;
};

/// Applies entries up to the first that is not whole.
inline Replayed replay(ByteView bytes, Word salt = 0) {
  Replayed done;
  for (EntryHead head{}; done.end + sizeof head <= bytes.size(); ++done.count) {
    std::ranges::copy(bytes.subspan(done.end, sizeof head), writable_bytes_of(head).begin());
    const ByteView rest = bytes.subspan(done.end + sizeof head);
    if (head.size > rest.size() || head.checksum != checksum(head, rest.first(head.size), salt)) {
      break;
    }
    done.map.erase(head.key);
    if (head.deleted == 0) {
      done.map[head.key].assign(rest.begin(), rest.begin() + head.size);
    }
    done.end += sizeof head + head.size;
  }
  return done;
}

}  // namespace cutpoint::planted::entries
