#include "flash_log.hpp"

namespace {

/// Starts a block, and is programmed last. Of two whole ones, the higher generation is in use.
struct BlockHeader {
  std::uint32_t generation;
  std::uint32_t inverse;
};

/// Comes before each value.
struct EntryHeader {
  std::uint32_t key;
  std::uint32_t size;  ///< or kRemoved
  std::uint32_t checksum;
};

constexpr std::uint32_t kRemoved = 0xFFFFFFFE;

// FNV-1a. A real store would use the CRC unit of its processor.
std::uint32_t checksum(std::uint32_t key, std::uint32_t size, const FlashLog::Value& value) {
  std::uint32_t sum = 2166136261U;
  const auto mix = [&](std::uint32_t part) { sum = (sum ^ part) * 16777619U; };
  mix(key);
  mix(size);
  for (const std::uint8_t byte : value) {
    mix(byte);
  }
  return sum;
}

}  // namespace

void FlashLog::format() {
  chip_.erase(block_);
  compact({});
}

bool FlashLog::mount() {
  block_ = generation_of(1) > generation_of(0) ? 1 : 0;
  Entries entries;
  end_ = scan(entries);
  return generation_of(block_) != 0;
}

bool FlashLog::put(std::uint32_t key, const Value& value) {
  if (end_ + sizeof(EntryHeader) + value.size() > chip_.block_size) {
    Entries entries = read_all();
    entries[key] = value;
    return compact(entries);
  }
  append(key, static_cast<std::uint32_t>(value.size()), value);
  return true;
}

void FlashLog::remove(std::uint32_t key) {
  if (end_ + sizeof(EntryHeader) > chip_.block_size) {
    Entries entries = read_all();
    entries.erase(key);
    compact(entries);
  } else {
    append(key, kRemoved, {});
  }
}

FlashLog::Entries FlashLog::read_all() const {
  Entries entries;
  scan(entries);
  return entries;
}

bool FlashLog::fits(const Entries& entries) const {
  std::size_t size = sizeof(BlockHeader);
  for (const auto& [key, value] : entries) {
    size += sizeof(EntryHeader) + value.size();
  }
  return size <= chip_.block_size;
}

void FlashLog::append(std::uint32_t key, std::uint32_t size, const Value& value) {
  const EntryHeader header{key, size, checksum(key, size, value)};
  chip_.program(block_, end_, &header, sizeof header);
  end_ += sizeof header;
  chip_.program(block_, end_, value.data(), value.size());
  end_ += static_cast<std::uint32_t>(value.size());
  chip_.sync();
}

bool FlashLog::compact(const Entries& entries) {
  if (!fits(entries)) {
    return false;
  }
  const std::uint32_t generation = generation_of(block_) + 1;
  block_ = 1 - block_;
  chip_.erase(block_);
  chip_.sync();
  end_ = sizeof(BlockHeader);
  for (const auto& [key, value] : entries) {
    append(key, static_cast<std::uint32_t>(value.size()), value);
  }
  const BlockHeader header{generation, ~generation};
  chip_.program(block_, 0, &header, sizeof header);
  chip_.sync();
  return true;
}

/// Returns the offset after the last whole entry.
std::uint32_t FlashLog::scan(Entries& entries) const {
  std::uint32_t offset = sizeof(BlockHeader);
  while (offset + sizeof(EntryHeader) <= chip_.block_size) {
    EntryHeader header{};
    chip_.read(block_, offset, &header, sizeof header);
    const std::uint32_t start = offset + std::uint32_t{sizeof header};
    const std::uint32_t size = header.size == kRemoved ? 0 : header.size;
    if (size > chip_.block_size - start) {
      break;
    }
    Value value(size);
    chip_.read(block_, start, value.data(), size);
    if (header.checksum != checksum(header.key, header.size, value)) {
      break;
    }
    if (header.size == kRemoved) {
      entries.erase(header.key);
    } else {
      entries[header.key] = value;
    }
    offset = start + size;
  }
  return offset;
}

/// 0 for a block without a whole header.
std::uint32_t FlashLog::generation_of(std::uint32_t block) const {
  BlockHeader header{};
  chip_.read(block, 0, &header, sizeof header);
  return header.inverse == ~header.generation ? header.generation : 0;
}
