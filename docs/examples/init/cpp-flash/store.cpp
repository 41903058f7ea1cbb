// Entries are appended to one half of the chip. When that half is full, the live ones are written
// to the other half, whose header is programmed last.

#include "store.hpp"

#include <algorithm>

namespace sample {
namespace {

/// Of two whole headers, the one with the higher generation is in use.
struct HalfHeader {
  std::uint32_t generation;
  std::uint32_t inverse;
};

}  // namespace

bool FlashStore::mount() {
  for (std::uint32_t half = 0; half < 2; ++half) {
    HalfHeader header{};
    chip_.read(start_of(half), &header, sizeof header);
    if (header.inverse == ~header.generation && header.generation % 2 == half) {
      generation_ = std::max(generation_, header.generation);
    }
  }
  Bytes log(half_size() - sizeof(HalfHeader));
  chip_.read(start_of(generation_) + sizeof(HalfHeader), log.data(), log.size());
  const std::size_t end = replay(log, entries_);
  // If a write was cut here, the next one must move to clean flash.
  const bool is_erased = std::ranges::all_of(std::span(log).subspan(end),
                                             [](std::uint8_t byte) { return byte == 0xFF; });
  used_ = is_erased ? sizeof(HalfHeader) + end : half_size();
  // What has just been read may not be durable yet, if only the processor was reset.
  chip_.sync();
  return generation_ != 0;
}

bool FlashStore::put(std::uint32_t key, const Bytes& value) {
  Entries changed = entries_;
  changed[key] = value;
  return commit(std::move(changed), key);
}

void FlashStore::remove(std::uint32_t key) {
  Entries changed = entries_;
  changed.erase(key);
  commit(std::move(changed), key);
}

bool FlashStore::commit(Entries changed, std::uint32_t key) {
  if (const Bytes entry = encode(changed, key); used_ + entry.size() <= half_size()) {
    chip_.program(start_of(generation_) + used_, entry.data(), entry.size());
    chip_.sync();
    used_ += entry.size();
  } else if (!collect_garbage(changed)) {
    return false;
  }
  entries_ = std::move(changed);
  return true;
}

bool FlashStore::collect_garbage(const Entries& live) {
  const Bytes log = encode(live);
  if (sizeof(HalfHeader) + log.size() > half_size()) {
    return false;
  }
  const HalfHeader header{generation_ + 1, ~(generation_ + 1)};
  for (std::uint32_t block = 0; block < chip_.blocks / 2; ++block) {
    chip_.erase(header.generation % 2 * chip_.blocks / 2 + block);
  }
  chip_.sync();
  chip_.program(start_of(header.generation) + sizeof header, log.data(), log.size());
  chip_.sync();
  chip_.program(start_of(header.generation), &header, sizeof header);
  chip_.sync();
  generation_ = header.generation;
  used_ = sizeof header + log.size();
  return true;
}

}  // namespace sample
